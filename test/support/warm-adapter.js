// An adapter that serves one client after another on the same engines, as the real one serves restarts. Most of a small
// launch goes to starting Java or warming SaxonJS's compiler, and here only the first launch pays for that.
const { ChildProcess } = require('node:child_process');
const os = require('node:os');
const { PassThrough, Writable } = require('node:stream');
const { Conversation } = require('../../dist/adapter/conversation.js');
const { Engines } = require('../../dist/launchers/engines.js');
const { Session } = require('../../dist/session/session.js');

// A JVM outlasts the client that it is started for. It fails to start if that client's folder is removed just then.
const { spawn } = ChildProcess.prototype;
ChildProcess.prototype.spawn = function (options) {
  if (/java(\.exe)?$/.test(options.file)) options.cwd ??= os.tmpdir();
  return spawn.call(this, options);
};

const engines = new Engines();
let current;

function open(cwd) {
  process.chdir(cwd);
  let isOpen = true;
  const conversation = new Conversation(new Session(engines), () => {
    isOpen = false;
    // The client's folder is about to be removed.
    process.chdir(os.tmpdir());
    if (process.connected) process.send({ kind: 'closed' });
  });
  const write = (bytes, _encoding, done) => {
    if (isOpen && process.connected) process.send({ kind: 'data', bytes });
    done();
  };
  const input = new PassThrough();
  conversation.connection.start(input, new Writable({ write }));
  return { conversation, input };
}

process.on('message', ({ kind, cwd, text }) => {
  if (kind === 'open') current = open(cwd);
  else if (kind === 'data') current.input.write(Buffer.from(text));
  else void current.conversation.close();
});

process.on('disconnect', async () => {
  await current?.conversation.close();
  await engines.dispose();
  process.exit();
});
