export const remoteWriteKeys = {};
