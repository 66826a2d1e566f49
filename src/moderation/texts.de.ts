import { formatDuration } from "../duration.ts";
import { code, rich, user } from "../text/rich.ts";
import type { ModerationTexts } from "./texts.ts";

const span = (durationMs: number): string =>
  durationMs > 0 ? `für ${formatDuration(durationMs)}` : "bis auf Weiteres";

export const de: ModerationTexts = {
  muteSummary: "Schaltet jemanden eine Zeit lang stumm; 0 heißt bis auf Weiteres.",
  unmuteSummary: "Gibt jemandem das frühere Berechtigungslevel zurück.",
  muted: (userId, rooms, durationMs) =>
    rich`${user(userId)} ist in ${rooms} ${span(durationMs)} stummgeschaltet.`,
  autoMuted: (userId, room, durationMs, rule) =>
    rich`Ich habe ${user(userId)} wegen der Beiträge in ${room} ${
      span(durationMs)
    } stummgeschaltet (${code(rule)}).`,
  unmuted: (userId, rooms) => rich`${user(userId)} ist in ${rooms} nicht mehr stummgeschaltet.`,
  notMuted: (userId) => rich`${user(userId)} ist nicht stummgeschaltet.`,
  noRooms: "Das betrifft keinen Raum, den ich schütze. Gib den Raum an.",
  cannotMute: (userId) =>
    rich`Du kannst ${
      user(userId)
    } nicht stummschalten: Die Person moderiert oder hat mindestens so viele Rechte wie du.`,
  andMore: (count) => count === 1 ? " und einem weiteren" : ` und ${count} weiteren`,
  no_power: (rooms) =>
    rich`In ${rooms} darf ich keine Level ändern. Bitte erhöhe dort mein Berechtigungslevel.`,
  outranked: (rooms) =>
    rich`In ${rooms} fehlen mir die Rechte: Das Level der Person liegt nicht unter meinem.`,
  skipped: (rooms) =>
    rich`In ${rooms} hat inzwischen jemand das Level der Person geändert, deshalb habe ich es so gelassen.`,
  dry_run: (rooms) => rich`Probelauf: In ${rooms} wurde nichts geändert.`,
  failed: (rooms) => rich`In ${rooms} hat es nicht geklappt. Der Grund steht im Log des Bots.`,
  lockdownSummary:
    "Sperrt einen Raum, die Räume eines Space oder alle Räume für Beitritte und Nachrichten von Mitgliedern.",
  unlockSummary: "Hebt eine Sperre auf und stellt wieder her, was sie geändert hat.",
  nameRoomOrAll: rich`Nenne einen Raum oder Space, oder schreibe ${code("all")}.`,
  locked: (rooms, durationMs) => rich`Ich habe ${rooms} ${span(durationMs)} gesperrt.`,
  unlocked: (rooms) => rich`Ich habe ${rooms} entsperrt.`,
  notLocked: "Dort ist nichts gesperrt.",
  lockdownOver: (room) => rich`Die Sperre von ${room} ist vorbei.`,
  lockedRooms: (count) => `Gesperrte Räume: ${count}.`,
  activeMutes: (count) => `Stummgeschaltete Personen: ${count}.`,
  muteKept:
    rich`Die Stummschaltung bleibt bis zu ihrem Ende gespeichert, sonst könnte ich sie nicht aufheben. ${
      code("!unmute")
    } beendet sie sofort.`,
};
