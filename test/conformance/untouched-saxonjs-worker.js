// Plain SaxonJS, kept warm between cases. One thread runs `xslt3 -export`, and another `SaxonJS.transform`.
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { format } = require('node:util');
const { parentPort } = require('node:worker_threads');

// Some cases name http: URIs, and SaxonJS has a client for those.
net.Socket.prototype.connect = () => {
  throw new Error('Tests do not use the network');
};

let printed = [];
for (const method of ['log', 'info', 'warn', 'error']) console[method] = (...args) => printed.push(format(...args));

const localCode = (code) => String(code).replace(/^Q\{(http:\/\/www.w3.org\/2005\/xqt-errors)?\}|^err:/, '');

function load(name) {
  delete require.cache[require.resolve(name)];
  module.children = [];
  return require(name);
}

async function compile({ stylesheet, params = [], folder }) {
  const sefFile = path.join(folder, '..', 'plain.sef.json');
  fs.rmSync(sefFile, { force: true });
  printed = [];
  process.exitCode = 0;
  process.argv = ['node', 'xslt3', `-xsl:${stylesheet}`, `-export:${sefFile}`, '-nogo'];
  for (const { name, select, isStatic } of params) if (isStatic) process.argv.push(`?${name}=${select}`);
  load('xslt3');
  for (; !process.exitCode; await sleep(5)) {
    try {
      const sef = fs.readFileSync(sefFile, 'utf8');
      return JSON.parse(sef) && { sef };
    } catch {}
  }
  // An error can leave the parser in a state that spoils the next compile.
  delete require.cache[require.resolve('saxon-js')];
  return { error: localCode(/Error ([^\s:<]+)/.exec(printed.join('\n'))?.[1] ?? 'unknown') };
}

let saxon;

function run({ sef, xml, initialTemplate, initialMode, params = [], folder }) {
  const outcome = { messages: [], documents: {} };
  // Generated ids count documents from the loading of the module.
  if (!saxon || sef.includes('generate-id')) saxon = load('saxon-js');
  const baseOutputURI = pathToFileURL(folder + path.sep).href;
  const save = (uri, text, encoding) => {
    if (String(uri) === baseOutputURI) outcome.result = text;
    else {
      const bytes = Buffer.from(text, /^utf-?8$/i.test(encoding) ? 'utf8' : 'latin1');
      outcome.documents[path.relative(folder, fileURLToPath(uri))] = bytes.toString('base64');
    }
  };
  const deliverMessage = (message) => {
    const method = saxon.XPath.evaluate('exists(node() except text())', message) ? 'xml' : 'text';
    outcome.messages.push(saxon.serialize(message, { method, 'omit-xml-declaration': true }));
  };
  const evaluate = (select) => saxon.XPath.evaluate(select, null, { resultForm: 'xdm' });
  try {
    // As in xslt3, the run gets the static parameters too, because it checks that a required one is there.
    const values = params.map(({ name, select }) => [name, evaluate(select)]);
    const { principalResult } = saxon.transform({
      stylesheetInternal: JSON.parse(sef),
      ...(xml && { sourceLocation: pathToFileURL(xml).href }),
      ...(initialTemplate && { initialTemplate }),
      ...(initialMode && { initialMode }),
      stylesheetParams: Object.fromEntries(values),
      destination: 'serialized',
      baseOutputURI,
      deliverResultDocument: () => ({ destination: 'serialized', save }),
      deliverMessage,
    });
    return { result: principalResult ?? '', ...outcome };
  } catch (error) {
    return { ...outcome, result: undefined, error: localCode(error.code ?? 'unknown') };
  }
}

parentPort.on('message', async (job) => parentPort.postMessage(job.sef ? run(job) : await compile(job)));
