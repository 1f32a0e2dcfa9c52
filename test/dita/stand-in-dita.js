// Stands in for the `dita` command where there is no Java: it copies the topics of the map and lists them.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

const unescaped = (text) => JSON.parse(`"${text}"`);
const lines = fs
  .readFileSync(process.argv[process.argv.indexOf('-propertyfile') + 1], 'latin1')
  .trim()
  .split('\n');
const properties = Object.fromEntries(lines.map((line) => line.split('=').map(unescaped)));
const input = properties['args.input'];
const temp = properties['dita.temp.dir'];

if (properties.fail) {
  console.error(properties.fail);
  process.exit(1);
}
if (properties.hang) {
  const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)']);
  fs.writeFileSync(`${properties.hang}.new`, JSON.stringify([process.pid, child.pid]));
  fs.renameSync(`${properties.hang}.new`, properties.hang);
}
if (properties.save) fs.appendFileSync(properties.save, '\n');

const references = [
  ...fs.readFileSync(input, 'utf8').matchAll(/href="([^"]+)"( processing-role)?(?: copy-to="([^"]+)")?/g),
];
const files = [[null, path.basename(input)], ...references].map(([, href, resourceOnly, name = href]) => {
  const source = path.join(path.dirname(input), href);
  fs.cpSync(source, path.join(temp, name));
  const format = path.extname(name).slice(1);
  const result = pathToFileURL(path.join(path.dirname(input), name));
  return `<file src="${pathToFileURL(source)}" result="${result}" path="${name}" format="${format}" resource-only="${!!resourceOnly}"/>`;
});
const root = `<property name="InputMapDir.uri"><string>${pathToFileURL(input)}</string></property>`;
fs.writeFileSync(path.join(temp, '.job.xml'), `<job>${root}<files>${files.join('')}</files></job>`);
