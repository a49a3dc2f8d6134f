// What the global `Buffer` means inside the browser's bundle. The page's own globals stay as they are.
export { Buffer } from 'buffer';
