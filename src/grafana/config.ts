export const historyKeys = {};
