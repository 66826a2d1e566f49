export const monitoringKeys = {};
