import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export const SSHD = '/usr/sbin/sshd';

/**
 * Starts an sshd on loopback for each name, with keys and settings of its own, and points the sandbox's ssh at them.
 * Programs that run there find the name in TEST_HOST. Gives a function for each that ends it as a power cut would.
 */
export async function startHosts(box, names) {
  const folder = `${box.home}/ssh`;
  mkdirSync(folder);
  for (const key of ['host', 'user'])
    await execa('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', `${folder}/${key}`]);
  // Debian's sshd wants this folder when root starts it; the system's own service would make it.
  if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });
  writeFileSync(`${folder}/known`, `test-host ${readFileSync(`${folder}/host.pub`)}`);

  const hosts = [];
  for (const name of names) hosts.push(await startHost(box, folder, name));
  const client = [
    ...hosts.flatMap(({ name, port }) => [`Host ${name}`, `Port ${port}`]),
    ...['Host *', 'HostName 127.0.0.1', 'HostKeyAlias test-host', `UserKnownHostsFile ${folder}/known`],
    ...[`IdentityFile ${folder}/user`, 'IdentitiesOnly yes', 'IdentityAgent none', 'BatchMode yes'],
  ];
  writeFileSync(`${folder}/config`, client.join('\n'));
  box.env.PARALLEL_SSH = `ssh -F ${folder}/config`;
  return Object.fromEntries(hosts.map(({ name, kill }) => [name, kill]));
}

async function startHost(box, folder, name) {
  const port = await freePort();
  const settings = [
    ...[`ListenAddress 127.0.0.1:${port}`, `HostKey ${folder}/host`, `AuthorizedKeysFile ${folder}/user.pub`],
    ...['PidFile none', 'StrictModes no', 'UsePAM no', 'PasswordAuthentication no', 'KbdInteractiveAuthentication no'],
    `SetEnv TEST_HOST=${name} HOME=${box.home} TMPDIR=${box.tmp}`,
  ];
  writeFileSync(`${folder}/${name}.conf`, `${settings.join('\n')}\n`);
  const server = execa(SSHD, ['-D', '-e', '-f', `${folder}/${name}.conf`], { reject: false });
  let isUp = true;
  const kill = async () => {
    if (isUp) await killTree(server.pid);
    isUp = false;
  };
  onTestFinished(kill);
  while (!(await accepts(port))) {
    if (server.exitCode !== null) throw new Error((await server).stderr);
    await sleep(20);
  }
  return { name, port, kill };
}

async function killTree(root) {
  const { stdout } = await execa('ps', ['-A', '-o', 'pid=', '-o', 'ppid=']);
  const processes = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const tree = new Set([root]);
  for (const member of tree) for (const [pid, parent] of processes) if (parent === member) tree.add(pid);
  await execa('kill', ['-KILL', ...[...tree].map(String)], { reject: false });
}

function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy())).on('error', () => resolve(false));
  });
}
