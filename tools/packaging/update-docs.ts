import fs from 'node:fs';
import { packagePath } from '../../src/package-path';
import { withCurrentTables } from './launch-reference';

const page = packagePath('docs', 'launch.md');
fs.writeFileSync(page, withCurrentTables(fs.readFileSync(page, 'utf8')));
