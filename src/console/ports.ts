// What the console needs of the other features. src/features.ts supplies it.
import type { Effects } from "../core/effects.ts";
import type { RoomEvent } from "../matrix/events.ts";
import type { Rich } from "../text/rich.ts";

export type Verdict = "allowed" | "blocked";
export type SanctionKind = "mute" | "ban" | "lockdown";
export type SeriesName = "messages" | "joins" | "removals" | "holds";

export interface Review {
  entry: string;
  defanged: string;
  messages: number;
  openedAt: number;
  expiresAt: number;
  isListable: boolean;
  isShort: boolean;
  imitates?: string;
  labelHost?: string;
  evidence?: { roomId: string; sender: string; removed: boolean; text?: string };
}

export interface Listing {
  entry: string;
  isSweeping: boolean;
  standing(): { kind: Verdict; entry: string; file: string } | undefined;
  edit(edit: "list" | "unlist", kind: Verdict, actor: string): Promise<Effects>;
}

export interface ListFile {
  file: string;
  kind: string;
  entries: number;
  skipped: number;
  error?: string;
}

export interface Sanction {
  target: string;
  roomIds: string[];
  reasons: string[];
  until?: number;
}

export interface Site {
  id: string;
  name: string;
  isSpace: boolean;
  visibility: string;
  members?: number;
  requiredRole?: string;
  children: Site[];
}

export interface Role {
  name: string;
  emoji: string;
  description: string;
  active: boolean;
  level: number;
  permissions: string[];
  holders: number;
}

export interface Category {
  roles: Role[];
  categories: (Category & { name: string })[];
}

export interface Relation {
  endpoint: string;
  id: string;
  interface: string;
  state: "active" | "waiting" | "blocked";
  message: string;
}

export interface Trial {
  sent: { rule: string; type: string; content: object }[];
  errors: { rule: string; text: string }[];
}

export interface Ports {
  advice(): Rich[];
  series(
    name: SeriesName,
    range: { from: number; to: number },
    step: number,
  ): Promise<[count: number, time: number][]>;
  countReviews(): number;
  links: {
    reviews(limit: number): Review[];
    decide(entry: string, kind: Verdict, actor: string): Promise<Effects>;
    listing(typed: string): Listing | undefined;
    lists(): { files: readonly ListFile[]; problems: readonly string[] };
    decisions(): { entry: string; kind: Verdict }[];
    assess(message: RoomEvent): { blocked: string[]; unknown: string[] };
  };
  inForce(kind: SanctionKind): Sanction[];
  lift(order: { kind: SanctionKind; target: string; actor: string }): Effects;
  community: { siteTree(): Site[]; roleTree(): Category };
  reactions: {
    rules(): { rules: { name: string; hits: number }[]; problems: string[] };
    trial(message: RoomEvent): Promise<Trial | undefined>;
  };
  relations(): Relation[];
}
