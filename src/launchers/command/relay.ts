// The agent in a JVM starts this program, which joins its pipes to the debugger's socket. See agent/Channel.java.
import net from 'node:net';

const socket = net.connect(process.argv[2] as string);
const end = (): never => process.exit();
socket.on('error', end).on('close', end);
process.stdout.on('error', end);
process.stdin.pipe(socket).pipe(process.stdout);
