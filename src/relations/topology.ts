import type { Config } from "../config/schema.ts";

export interface Topology {
  model: string;
  modelUuid: string;
  application: string;
  unit: string;
  charm: string;
}

export function topologyOf({ relations }: Config): Topology {
  const { model, model_uuid = "", application, unit, charm } = relations;
  return { model, modelUuid: model_uuid, application, unit: unit ?? `${application}/0`, charm };
}
