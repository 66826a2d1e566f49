import { formatDuration } from "../duration.ts";
import { code, rich, user } from "../text/rich.ts";
import type { ModerationTexts } from "./texts.ts";

const span = (durationMs: number): string =>
  durationMs > 0 ? `pour ${formatDuration(durationMs)}` : "jusqu'à nouvel ordre";

export const fr: ModerationTexts = {
  muteSummary: "Met quelqu'un en sourdine pour un temps ; 0 signifie jusqu'à nouvel ordre.",
  unmuteSummary: "Rend à quelqu'un son rang précédent.",
  muted: (userId, rooms, durationMs) =>
    rich`${user(userId)} est en sourdine ${span(durationMs)} dans ${rooms}.`,
  autoMuted: (userId, room, durationMs, rule) =>
    rich`J'ai mis ${user(userId)} en sourdine ${
      span(durationMs)
    } à la suite de ses messages dans ${room} (${code(rule)}).`,
  unmuted: (userId, rooms) => rich`${user(userId)} n'est plus en sourdine dans ${rooms}.`,
  notMuted: (userId) => rich`${user(userId)} n'est pas en sourdine.`,
  noRooms: "Cela ne concerne aucun salon que je protège. Précisez le salon.",
  cannotMute: (userId) =>
    rich`Vous ne pouvez pas mettre ${
      user(userId)
    } en sourdine : cette personne fait partie de la modération ou a un rang au moins égal au vôtre.`,
  andMore: (count) => count === 1 ? " et un autre" : ` et ${count} autres`,
  no_power: (rooms) =>
    rich`Je n'ai pas les droits pour modifier les rangs dans ${rooms}. Veuillez y augmenter le mien.`,
  outranked: (rooms) =>
    rich`Je n'ai pas les droits dans ${rooms} : son rang n'est pas inférieur au mien.`,
  skipped: (rooms) =>
    rich`Dans ${rooms}, quelqu'un a modifié son rang entre-temps ; je n'y ai donc pas touché.`,
  dry_run: (rooms) => rich`Simulation : rien n'a été modifié dans ${rooms}.`,
  failed: (rooms) =>
    rich`Cela n'a pas fonctionné dans ${rooms}. Le journal du bot en donne la raison.`,
  lockdownSummary:
    "Ferme un salon, les salons d’un espace ou tous les salons aux arrivées et aux messages des membres.",
  unlockSummary: "Lève un verrouillage et rétablit ce qu’il a modifié.",
  nameRoomOrAll: rich`Indiquez un salon ou un espace, ou écrivez ${code("all")}.`,
  locked: (rooms, durationMs) => rich`J’ai verrouillé ${rooms} ${span(durationMs)}.`,
  unlocked: (rooms) => rich`J’ai déverrouillé ${rooms}.`,
  notLocked: "Rien n’y est verrouillé.",
  lockdownOver: (room) => rich`Le verrouillage de ${room} est terminé.`,
  lockedRooms: (count) => `Salons verrouillés : ${count}.`,
  activeMutes: (count) => `Personnes en sourdine : ${count}.`,
  muteKept:
    rich`Je conserve sa mise en sourdine jusqu'à son terme, sinon je ne pourrais pas la lever. ${
      code("!unmute")
    } y met fin tout de suite.`,
};
