import { packExtension } from './extension';

void packExtension(process.argv[2]).then(console.log);
