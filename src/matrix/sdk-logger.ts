import { type Logger, logger } from "matrix-js-sdk/lib/logger.js";

function ignore(): void {}

/** The SDK logs freely, over many lines and with users' data. We report failures ourselves. */
export const silentLogger: Logger = {
  trace: ignore,
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  getChild: () => silentLogger,
};

// Parts of the SDK use its global logger instead of the client's.
Object.assign(logger, silentLogger, { log: ignore });
