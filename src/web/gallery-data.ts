/** A tuple, since a page may hold 13,000 of them. */
export type GalleryIcon = [
  name: string,
  source: number,
  styles: [style: string, unicode: string][],
  searchText: string,
];

export interface GalleryData {
  prefix: string;
  cssChoices: readonly string[];
  sources: string[];
  icons: GalleryIcon[];
}
