import * as v from "valibot";
import type { Notes } from "./declare.ts";

type Structure =
  | { type: "section"; keys: ReadonlyMap<string, Shape> }
  | { type: "map"; key: Shape; value: Shape }
  | { type: "list"; item: Shape }
  | { type: "field" }
  /** Any other valibot schema. It gets its value with YAML's own types. */
  | { type: "opaque" };

/** What a schema says about one key, in a form that is easy to walk. */
export type Shape = Structure & Notes & { about: string; required: boolean; fallback?: unknown };

export function shapeOf(schema: v.GenericSchema): Shape {
  if (schema.type === "optional") {
    const { wrapped } = schema as v.OptionalSchema<v.GenericSchema, undefined>;
    return { ...shapeOf(wrapped), required: false, fallback: v.getDefault(schema) };
  }
  const notes: Notes = v.getMetadata(schema);
  const structure = notes.kind === undefined ? structureOf(schema) : { type: "field" as const };
  return { ...structure, ...notes, about: v.getDescription(schema) ?? "", required: true };
}

function structureOf(schema: v.GenericSchema): Structure {
  switch (schema.type) {
    case "object": {
      const { entries } = schema as v.ObjectSchema<Record<string, v.GenericSchema>, undefined>;
      const keys = Object.entries(entries).map(([key, entry]) => [key, shapeOf(entry)] as const);
      return { type: "section", keys: new Map(keys) };
    }
    case "record": {
      const record = schema as v.RecordSchema<v.GenericSchema<string>, v.GenericSchema, undefined>;
      return { type: "map", key: shapeOf(record.key), value: shapeOf(record.value) };
    }
    case "array": {
      const { item } = schema as v.ArraySchema<v.GenericSchema, undefined>;
      return { type: "list", item: shapeOf(item) };
    }
    default:
      return { type: "opaque" };
  }
}

/** Every key that is reached through sections alone, parents first. */
export function* keysOf(shape: Shape, parent: string[] = []): Generator<[string[], Shape]> {
  if (shape.type !== "section") return;
  for (const [key, child] of shape.keys) {
    yield [[...parent, key], child];
    yield* keysOf(child, [...parent, key]);
  }
}
