// Runs under Wine, and starts a program there as an editor would: on Windows' own pipes, as Node cannot open Linux's.
const { spawn } = require('node:child_process');
const fs = require('node:fs');

const { script, cwd, env, holdsOpen } = JSON.parse(process.argv[2]);
for (const file of holdsOpen) fs.openSync(file, 'r');
const child = spawn(process.execPath, [script], { cwd, env: { ...process.env, ...env } });
const input = fs.createReadStream('', { fd: 0 });
input.on('data', (chunk) => child.stdin.write(chunk)).on('end', () => child.stdin.end());
child.stdout.on('data', (chunk) => fs.writeFileSync(1, chunk));
child.stderr.on('data', (chunk) => fs.writeFileSync(2, chunk));
child.on('close', (status) => process.reallyExit(status));
