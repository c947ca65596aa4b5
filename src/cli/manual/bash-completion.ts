import { bareOptions, LIST_DEVICES, offeredCommands, type Offer, type OfferedOption } from './offers.js';

const call = (offer: Offer): string =>
  typeof offer === 'string' ? `_remaki_${offer}` : ['_remaki_words', ...offer].join(' ');

function branch(pattern: string, options: OfferedOption[], operands: Offer): string {
  const values = options.flatMap(({ spellings, offer }) =>
    offer === undefined ? [] : [`        ${spellings.join('|')}) ${call(offer)} ;;\n`],
  );
  return `    ${pattern})
      case $previous in
${values.join('')}        *) if [[ $current == -* ]]; then ${call(options.map(({ spellings }) => spellings[0]))}; else ${call(operands)}; fi ;;
      esac ;;`;
}

/** Needs nothing from the bash-completion package, which only loads it. */
export function bashCompletion(): string {
  const commands = offeredCommands();
  return `# shellcheck shell=bash
_remaki_words() {
  local word
  for word; do [[ $word == "$current"* ]] && COMPREPLY+=("$word"); done
}

_remaki_files() { compopt -o default; }
_remaki_folders() { compopt -o dirnames; }

# A device chooses its own name. compgen would expand it, and readline does not quote all that needs it.
_remaki_devices() {
  local name quoted
  while IFS= read -r name; do
    printf -v quoted %q "$name"
    if [[ $current != [\\"\\']* ]]; then
      [[ $quoted == "$current"* ]] && COMPREPLY+=("$quoted")
    elif [[ $name == "\${current:1}"* && $name != *[\\"\\'\\\\\\$\\\`!]* ]]; then
      COMPREPLY+=("$name")
    fi
  done < <(${LIST_DEVICES})
}

_remaki() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]} command=
  ((COMP_CWORD > 1)) && command=\${COMP_WORDS[1]}
  # Bash splits --config=DIR into three words.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  COMPREPLY=()
  case $command in
${commands.map(({ name, options, operands }) => branch(name, options, operands)).join('\n')}
${branch(
  "''",
  bareOptions(),
  commands.map(({ name }) => name),
)}
${branch('-*', bareOptions(), [])}
  esac
  return 0
}

complete -F _remaki remaki
`;
}
