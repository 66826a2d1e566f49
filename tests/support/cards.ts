import { until } from "../../scripts/rig/until.ts";

const defanged = (entry) => entry.replaceAll(".", "[.]");

export async function cards(community) {
  return (await community.said(community.modRoom))
    .filter(({ content }) => content.body.startsWith("Unknown link:"));
}

export function cardFor(community, entry) {
  return until(
    `a card for ${entry}`,
    async () =>
      (await cards(community)).findLast(({ content }) =>
        content.body.startsWith(`Unknown link: ${defanged(entry)}\n`)
      ),
  );
}

export async function answerCard(community, entry, key, by = community.moderator) {
  const card = await cardFor(community, entry);
  await by.react(community.modRoom, card.event_id, key);
  return card;
}

/** The new texts of the edits to a card. */
export async function editsOf(community, card) {
  return (await community.moderator.timeline(community.modRoom))
    .filter(({ content }) =>
      content["m.new_content"] && content["m.relates_to"].event_id === card.event_id
    )
    .map(({ content }) => content["m.new_content"].body);
}

export async function restored(community, room) {
  return (await community.said(room)).filter(({ content }) =>
    /wrote \(now approved\)/.test(content.body)
  );
}
