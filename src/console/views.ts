import type { Core } from "../core/core.ts";
import { listingOf, SANCTION_PERMISSIONS } from "./deeds.ts";
import { type Overview, overview } from "./overview.ts";
import type * as port from "./ports.ts";
import type { auditQuery, Input, overviewQuery, searchQuery, trialRequest } from "./requests.ts";
import { trailCsv, type TrailPage, trailPage } from "./trail.ts";
import { Declined, demand, type Viewer } from "./viewer.ts";

/** The most items in one list of an answer. */
const MOST_SHOWN = 200;

type Search = Input<typeof searchQuery>;

/** The first items of a list, and how many there are in all. */
export interface Excerpt<Item> {
  total: number;
  items: Item[];
}

export type ReviewView = port.Review & { room?: string };
export type SanctionView = port.Sanction & { kind: port.SanctionKind; rooms: string[] };

export interface DomainsView {
  found?: { entry: string; match?: ReturnType<port.Listing["standing"]> };
  files: port.ListFile[];
  problems: readonly string[];
  decisions: Excerpt<{ entry: string; kind: port.Verdict }>;
}

export interface CommunityView {
  sites?: port.Site[];
  roles?: port.Category;
}

export interface RulesView extends ReturnType<port.Ports["reactions"]["rules"]> {
  rooms: { id: string; name: string }[];
}

export interface TrialView extends port.Trial {
  links: { blocked: string[]; unknown: string[] };
}

function excerpt<Item>(all: Item[]): Excerpt<Item> {
  return { total: all.length, items: all.slice(0, MOST_SHOWN) };
}

/** All that the console and the API can show, as plain data, each behind its chat permission. */
export class Views {
  readonly #core: Core;
  readonly #ports: port.Ports;

  constructor(core: Core, ports: port.Ports) {
    this.#core = core;
    this.#ports = ports;
  }

  get openReviews(): number {
    return this.#ports.countReviews();
  }

  overview(viewer: Viewer, { range }: Input<typeof overviewQuery>): Promise<Overview> {
    demand(viewer, "console.use");
    return overview(this.#core, this.#ports, range);
  }

  reviews(viewer: Viewer): Excerpt<ReviewView> {
    demand(viewer, "links.review");
    const items = this.#ports.links.reviews(MOST_SHOWN).map((review) => ({
      ...review,
      room: review.evidence && this.#nameOf(review.evidence.roomId),
    }));
    return { total: this.openReviews, items };
  }

  domains(viewer: Viewer, { q }: Search): DomainsView {
    demand(viewer, "links.read");
    const { links } = this.#ports;
    const listing = q ? listingOf(this.#ports, q) : undefined;
    const { files, problems } = links.lists();
    return {
      found: listing && { entry: listing.entry, match: listing.standing() },
      files: files.map(({ file, kind, entries, skipped, error }) => (
        { file, kind, entries, skipped, error }
      )),
      problems,
      decisions: excerpt(viewer.may("links.edit") ? links.decisions().reverse() : []),
    };
  }

  sanctions(viewer: Viewer, { q }: Search): Excerpt<SanctionView> {
    demand(viewer, ...Object.values(SANCTION_PERMISSIONS));
    const all = (["lockdown", "mute", "ban"] as const)
      .filter((kind) => viewer.may(SANCTION_PERMISSIONS[kind]))
      .flatMap((kind) =>
        this.#ports.inForce(kind).reverse().map((sanction) => ({
          kind,
          ...sanction,
          rooms: sanction.roomIds.map((id) => this.#nameOf(id)),
        }))
      );
    return excerpt(
      all.filter(({ kind, target, rooms, reasons }) =>
        [kind, target, ...rooms, ...reasons].join("\n").toLowerCase().includes(q.toLowerCase())
      ),
    );
  }

  audit(viewer: Viewer, { q, after }: Input<typeof auditQuery>): Promise<TrailPage> {
    demand(viewer, "members.history");
    return trailPage(this.#core, q, after);
  }

  auditCsv(viewer: Viewer, { q }: Search): AsyncIterable<string> {
    demand(viewer, "members.history");
    return trailCsv(this.#core, q);
  }

  community(viewer: Viewer): CommunityView {
    demand(viewer, "space.read", "role_category.read");
    const { community } = this.#ports;
    const visible = (sites: port.Site[]): port.Site[] =>
      sites.filter(({ isSpace }) => isSpace || viewer.may("room.read"))
        .map((site) => ({ ...site, children: visible(site.children) }));
    return {
      sites: viewer.may("space.read") ? visible(community.siteTree()) : undefined,
      roles: viewer.may("role_category.read") ? community.roleTree() : undefined,
    };
  }

  rules(viewer: Viewer): RulesView {
    demand(viewer, "rules.read");
    const rooms = this.#core.places.protectedRooms().map(({ id, name }) => ({ id, name }));
    return { ...this.#ports.reactions.rules(), rooms };
  }

  /** What the rules and the lists would make of a message. Nothing is sent. */
  async trial(viewer: Viewer, { text, room }: Input<typeof trialRequest>): Promise<TrialView> {
    demand(viewer, "rules.read");
    if (!text) throw new Declined(400, "Give the text of a message to try.");
    const message = {
      id: "$trial",
      roomId: room || "!trial:console.invalid",
      // The rules never answer the bot, in whose name the admin token acts.
      sender: viewer.userId ?? "@admin:console.invalid",
      type: "m.room.message",
      sentAt: Date.now(),
      content: { msgtype: "m.text", body: text },
    };
    const { sent = [], errors = [] } = await this.#ports.reactions.trial(message) ?? {};
    return { sent, errors, links: this.#ports.links.assess(message) };
  }

  relations(viewer: Viewer): { relations: port.Relation[] } {
    demand(viewer, "console.use");
    return { relations: this.#ports.relations() };
  }

  #nameOf(roomId: string): string {
    return this.#core.rooms.get(roomId)?.name ?? roomId;
  }
}
