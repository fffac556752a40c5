export { aimContactAtSky, blurContactMap, castContactRow } from "./contact";
export { castRecords, placeRecords, shareRecords, surveyRecords } from "./gather";
