// Makes a user and installs remaki before systemd starts, so that the one boot shows the service starting with the machine.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { CONFIG_FOLDER, listing, LISTING_BEFORE, PACKAGE, shell, USER } from './machine.js';

const { name, uid, home } = USER;
appendFileSync('/etc/passwd', `${name}:x:${uid}:${uid}::${home}:/bin/sh\n`);
appendFileSync('/etc/shadow', `${name}:*:20000::::::\n`);
appendFileSync('/etc/group', `${name}:x:${uid}:\nremaki-club:x:${uid + 1}:${name}\n`);
writeFileSync('/etc/sudoers', `Defaults secure_path=/usr/sbin:/usr/bin:/sbin:/bin\n${name} ALL=(ALL) NOPASSWD: ALL\n`);

mkdirSync(CONFIG_FOLDER, { recursive: true });
writeFileSync(
  `${CONFIG_FOLDER}/Test keyboard.toml`,
  '[remap]\nKEY_A = ["KEY_B"]\n[commands]\nKEY_F1 = ["./report"]\nKEY_F2 = ["exit 7"]\n',
);
writeFileSync(`${CONFIG_FOLDER}/Test mouse.toml`, '[remap]\nBTN_RIGHT = ["BTN_MIDDLE"]\n');
writeFileSync(`${home}/report`, '#!/bin/sh\necho $$ > pid.new\nmv pid.new pid\nexec sleep 600\n', { mode: 0o755 });
shell(
  `mkdir '${PACKAGE}'; tar -xf "$JOB/package.tar" -C '${PACKAGE}'; chown -R ${uid}:${uid} ${home}; chmod 700 ${home}`,
);

writeFileSync(LISTING_BEFORE, listing());
console.log(shell(`'${PACKAGE}/install.sh' ${name}`));
