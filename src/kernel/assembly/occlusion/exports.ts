export { aimContactAtSky, castContactRow, finishContactMap } from "./contact";
export { castRecords, placeRecords, shareRecords, surveyRecords } from "./gather";
