// The page's end of the server. The token lives in this tab alone.
import { Refusal, TOKEN_HEADER } from '../../model/protocol.js';

const TOKEN_KEY = 'token';

export async function call(name: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const headers = { [TOKEN_HEADER]: sessionStorage.getItem(TOKEN_KEY) ?? '', 'content-type': 'application/json' };
  const response = await fetch(`/api/${name}`, {
    method: body ? 'POST' : 'GET',
    body: JSON.stringify(body),
    headers,
    signal,
  });
  if (response.ok) return response;
  throw new Refusal(response.status, ((await response.json()) as { error: string }).error);
}

/** Trades the code in the address for the token, and takes it out of the history. */
export async function signIn(): Promise<void> {
  const code = location.hash.slice(1);
  if (code === '') return;
  history.replaceState(null, '', '/');
  try {
    const { token } = (await (await call('session', { code })).json()) as { token: string };
    sessionStorage.setItem(TOKEN_KEY, token);
  } catch (error) {
    if (sessionStorage.getItem(TOKEN_KEY) === null) throw error;
  }
}

/** Resolves when the server ends the stream. */
export async function readStream<Message>(
  name: string,
  take: (message: Message) => void,
  signal?: AbortSignal,
): Promise<void> {
  const { body } = await call(name, undefined, signal);
  const reader = (body as NonNullable<typeof body>).pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; ;) {
    const { done, value } = await reader.read();
    if (done) return;
    const lines = (rest + value).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) take(JSON.parse(line) as Message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Refusal ? error.message : 'The editor does not answer. Run "remaki edit" again.';
}
