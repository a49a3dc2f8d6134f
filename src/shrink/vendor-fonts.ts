// The one door from a build into shrinking, for `vendorClasses`.
export {
  bytesOfMiss,
  charactersToKeep,
  cutFallback,
  cutSubset,
  usedIcons,
} from './cut/cut-font.ts';
export { faceOfNamedSlice, FacePlanner, type CutFace, type CutFont } from './cut/faces.ts';
export { NamedSlices } from './cut/named/named-slices.ts';
export { withoutUnusedRules } from './edit/prune.ts';
