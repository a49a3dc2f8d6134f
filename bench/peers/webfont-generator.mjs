import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { generateWebfonts } from '@atlowchemi/webfont-generator';

const dir = process.argv[2];
const files = readdirSync(dir).map((file) => join(dir, file));
await generateWebfonts({ files, dest: 'out', types: ['woff2'], css: true, html: false });
