/** A web server on loopback that answers for every name, since the tests' resolver leads only here. */
export function startSite(pages = {}) {
  const requests = [];
  const abort = new AbortController();
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, signal: abort.signal, onListen() {} },
    (request) => {
      const { hostname, pathname } = new URL(request.url);
      requests.push(hostname + pathname);
      return pages[hostname + pathname]?.(request) ?? new Response("no such page", { status: 404 });
    },
  );
  return {
    pages,
    requests,
    url: (page) => `http://${page.replace("/", `:${server.addr.port}/`)}`,
    [Symbol.dispose]: () => abort.abort(),
  };
}

export const html = (text) => () =>
  new Response(text, { headers: { "content-type": "text/html" } });
