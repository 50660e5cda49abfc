// Calls to the service. Each fails with an Error whose message is fit to show.

async function call(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("The service did not answer. Check that it is running, and try again.");
  });
  const body = await response.json().catch(() => null);
  if (response.ok && body) return body;
  throw new Error(body?.detail ?? `The service answered ${response.status}, with no explanation.`);
}

function post(path, body, { headers, signal }) {
  headers = { "Content-Type": "application/json", ...headers };
  return call(path, { method: "POST", body: JSON.stringify(body), headers, signal });
}

export function fetchGlossary() {
  return call("page/labels.json");
}

export function parse(request, signal) {
  return post("v1/parse", request, { signal });
}

// Other workers take a moment to follow a correction. If a later change has replaced the model
// meanwhile, the last answer stands.
export async function parseWithModel(request, model) {
  for (let tries = 20; ; tries -= 1) {
    const answer = await parse(request);
    if (answer.model === model || !tries) return answer;
    await new Promise((resume) => setTimeout(resume, 250));
  }
}

export async function correct(bracket, token) {
  if (!token) throw new Error("Type the service's admin token to save a correction.");
  if (/[^ -~]/.test(token)) throw new Error("A token is ASCII. Is your input method still on?");
  return post("v1/corrections", { bracket }, { headers: { Authorization: `Bearer ${token}` } });
}
