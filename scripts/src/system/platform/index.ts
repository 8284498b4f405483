// What differs between systems about processes. Sleep and batteries are in ./power, which few commands need.
export { checkProcess, isAlive, markProcess, type ProcessMark } from './identity';
export { endFamily, endGroup, killGroup, listChildren, listFamily, OWN_GROUP } from './signals';
