import type { RelationInterface } from "../interface.ts";

export const OBSERVABILITY: readonly RelationInterface[] = [];
