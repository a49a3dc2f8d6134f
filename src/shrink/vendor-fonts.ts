// The one door from a build into shrinking, for `vendorClasses`.
export { bytesOfMiss, cutFallback, cutSubset, usedIcons } from './cut/cut-font.ts';
export { FacePlanner, type CutFace, type CutFont } from './cut/faces.ts';
export { withoutUnusedRules } from './edit/prune.ts';
