// A model that follows a script. It speaks as much of Anthropic's and OpenAI's streaming APIs as the hosts need.
import { once } from 'node:events';
import http from 'node:http';
import { text as readAll } from 'node:stream/consumers';

/** One answer, in terms that suit either host. */
export type Reply = (
  | { say: string }
  | { shell: string; workdir?: string }
  | { write: string; content: string }
  | { tool: string; input: object }
  | { status: number; body?: object; headers?: Record<string, string> }
  | { hang: true }
) & {
  /** Claims that the context is all but full, which makes the host compact it before its next request. */
  fillContext?: boolean;
};

export interface Request {
  body: Record<string, unknown>;
  /** The whole request as JSON, for searching. */
  text: string;
  /** The output of the latest tool call in it. */
  result: string;
}

export type Script = (request: Request) => Reply | Promise<Reply>;

/** Gives each reply in turn, and then says that it is done. */
export function inTurn(...replies: (Reply | Script)[]): Script {
  return (request) => {
    const reply = replies.shift() ?? { say: 'Done.' };
    return typeof reply === 'function' ? reply(request) : reply;
  };
}

const flatten = (content) =>
  Array.isArray(content) ? content.map((part) => part.text ?? '').join('') : (content ?? '');

const anthropic = {
  result: ({ messages }) =>
    flatten(messages.flatMap(({ content }) => content).findLast(({ type }) => type === 'tool_result')?.content),
  events(reply, id, { model }) {
    const call =
      'shell' in reply
        ? { name: 'Bash', input: { command: reply.shell, timeout: 600_000 } }
        : 'write' in reply
          ? { name: 'Write', input: { file_path: reply.write, content: reply.content } }
          : reply.tool && { name: reply.tool, input: reply.input };
    const usage = { input_tokens: reply.fillContext ? 990_000 : 50, output_tokens: 5 };
    const [content_block, delta] = call
      ? [
          { type: 'tool_use', id: `toolu_${id}`, name: call.name, input: {} },
          { type: 'input_json_delta', partial_json: JSON.stringify(call.input) },
        ]
      : [
          { type: 'text', text: '' },
          { type: 'text_delta', text: reply.say },
        ];
    return [
      {
        type: 'message_start',
        message: { id: `msg_${id}`, type: 'message', role: 'assistant', content: [], model, usage },
      },
      { type: 'content_block_start', index: 0, content_block },
      { type: 'content_block_delta', index: 0, delta },
      { type: 'content_block_stop', index: 0 },
      { type: 'message_delta', usage, delta: { stop_reason: call ? 'tool_use' : 'end_turn' } },
      { type: 'message_stop' },
    ];
  },
};

function openaiItem(reply, call_id) {
  const call = (name, input) => ({ type: 'function_call', call_id, name, arguments: JSON.stringify(input) });
  if ('shell' in reply)
    return call('exec_command', { cmd: reply.shell, workdir: reply.workdir, login: false, yield_time_ms: 30_000 });
  if ('tool' in reply) return call(reply.tool, reply.input);
  if ('say' in reply)
    return { type: 'message', role: 'assistant', content: [{ type: 'output_text', text: reply.say }] };
  const lines = reply.content.trimEnd().replace(/^/gm, '+');
  const input = `*** Begin Patch\n*** Add File: ${reply.write}\n${lines}\n*** End Patch\n`;
  return { type: 'custom_tool_call', call_id, name: 'apply_patch', input };
}

const openai = {
  result: ({ input }) => flatten(input.findLast(({ type }) => type?.endsWith('_call_output'))?.output),
  events(reply, id) {
    const tokens = reply.fillContext ? 270_000 : 50;
    const usage = { input_tokens: tokens, output_tokens: 5, total_tokens: tokens + 5 };
    return [
      { type: 'response.output_item.done', item: openaiItem(reply, `call_${id}`) },
      { type: 'response.completed', response: { id: `resp_${id}`, usage } },
    ];
  },
};

const DIALECTS = { '/v1/messages': anthropic, '/v1/responses': openai };
/** Codex hands back a command that outlasts its wait. The script is spared that: the model polls until it ends. */
const STILL_RUNNING = /^Process running with session ID (\d+)$/m;

export async function startModel(script: Script) {
  const requests: Request[] = [];
  let calls = 0;

  function replyTo(request: Request) {
    const [, running] = STILL_RUNNING.exec(request.result) ?? [];
    if (running)
      return { tool: 'write_stdin', input: { session_id: Number(running), chars: '', yield_time_ms: 60_000 } };
    requests.push(request);
    return script(request);
  }

  const server = http.createServer(async (incoming, response) => {
    const dialect = DIALECTS[incoming.url.replace(/\?.*/, '')];
    const text = await readAll(incoming);
    if (!dialect) return response.writeHead(404).end();
    const body = JSON.parse(text);
    const reply = await replyTo({ body, text, result: dialect.result(body) });
    if ('hang' in reply) return;
    if ('status' in reply) {
      response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
      return response.end(JSON.stringify(reply.body ?? {}));
    }
    const events = dialect
      .events(reply, ++calls, body)
      .map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
    response.writeHead(200, { 'content-type': 'text/event-stream' }).end(events.join(''));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, requests, close };
}
