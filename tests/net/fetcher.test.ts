import assert from "node:assert/strict";
import { once } from "node:events";
import zlib from "node:zlib";
import { LIMITS, localFetcher, makeCertificate, serve, serveRaw } from "./servers.ts";

const text = ({ body }: { body: Uint8Array }) => new TextDecoder().decode(body);
const fails = (fetch: Promise<unknown>, reason: string) =>
  assert.rejects(fetch, { name: "FetchError", reason });
const guarded = () => localFetcher({ allowNetworks: () => [] });

Deno.test("a request resolves once, and returns status, headers and body", async () => {
  await using site = await serve((_, res) => res.writeHead(404, { etag: '"1"' }).end("gone"));
  const asked: string[] = [];
  const resolve = (host: string) => Promise.resolve([`127.0.0.${asked.push(host)}`]);
  const url = `${site.url}/a%20b?c=d#e`;
  const got = await localFetcher({ resolve }).request(url, {
    ...LIMITS,
    headers: { Accept: "x/y" },
  });
  assert.deepEqual([got.url, got.status, got.headers.get("etag"), text(got)], [
    url,
    404,
    '"1"',
    "gone",
  ]);
  assert.deepEqual(asked, ["site.test"]);
  const [{ url: path, headers }] = site.requests;
  assert.deepEqual([path, headers.host, headers.accept], [
    "/a%20b?c=d",
    `site.test:${site.port}`,
    "x/y",
  ]);
});

Deno.test("a private address is never connected to, however it is spelt", async () => {
  await using site = await serve((_, res) => res.end());
  for (
    const host of [
      "site.test",
      "127.0.0.1",
      "127.1",
      "0x7f.0.0.1",
      "2130706433",
      "[::ffff:127.0.0.1]",
    ]
  ) {
    await fails(guarded().request(`http://${host}:${site.port}/`, LIMITS), "private_address");
  }
  assert.equal(site.sockets.length, 0);
});

Deno.test("of a host's addresses only the permitted are tried, each in turn", async () => {
  await using site = await serve((_, res) => res.end("here"), { host: "127.0.0.2" });
  const resolve = () => Promise.resolve(["127.0.0.3", "127.0.0.2"]);
  let allowed = ["127.0.0.3/32"];
  const fetcher = localFetcher({ resolve, allowNetworks: () => allowed });
  await fails(fetcher.request(site.url, LIMITS), "network");
  assert.equal(site.sockets.length, 0);
  allowed = ["127.0.0.0/8"];
  assert.equal(text(await fetcher.request(site.url, LIMITS)), "here");
});

Deno.test("each hop is checked, also when a name changes its address", async () => {
  await using site = await serve((_, res) => res.writeHead(302, { location: "/next" }).end());
  let lookups = 0;
  const fetcher = localFetcher({ resolve: () => Promise.resolve([`127.0.0.${++lookups}`]) });
  await fails(fetcher.follow(site.url, LIMITS), "private_address");
  assert.equal(site.requests.length, 1);
});

Deno.test("a trusted URL may be private, but not where it redirects to", async () => {
  await using other = await serve((_, res) => res.end());
  await using site = await serve((req, res) => {
    const location = { "/moved": "/list", "/away": other.url }[req.url!];
    location ? res.writeHead(301, { location }).end() : res.end("list");
  });
  const options = { ...LIMITS, trusted: true };
  assert.equal(text(await guarded().follow(`${site.url}/moved`, options)), "list");
  await fails(guarded().follow(`${site.url}/away`, options), "private_address");
  assert.equal(other.sockets.length, 0);
});

Deno.test("five redirects are followed, six are not, and mayFollow can stop sooner", async () => {
  await using site = await serve((req, res) => {
    const left = Number(req.url!.slice(1));
    left ? res.writeHead(307, { location: `/${left - 1}` }).end("moved") : res.end("end");
  });
  const at = (step: number) => `${site.url}/${step}`;
  const fetcher = localFetcher();
  const stopped = await fetcher.follow(at(5), { ...LIMITS, mayFollow: (next) => next !== at(3) });
  assert.deepEqual([stopped.status, stopped.location, stopped.hops], [307, at(3), [at(5), at(4)]]);
  assert.equal(site.requests.length, 2);
  const got = await fetcher.follow(at(5), LIMITS);
  assert.deepEqual([text(got), got.url, got.hops], ["end", at(0), [5, 4, 3, 2, 1, 0].map(at)]);
  await fails(fetcher.follow(at(6), LIMITS), "too_many_redirects");
});

Deno.test("a login stays with its origin, and cookies go nowhere", async () => {
  await using other = await serve((_, res) => res.end());
  await using site = await serve((req, res) => {
    const location = req.url === "/" ? `${site.url}/again` : other.url.replace("//", "//x:y@");
    res.writeHead(302, { location, "set-cookie": "id=1" }).end();
  });
  const got = await localFetcher().follow(site.url.replace("//", "//ann:p%40ss@"), LIMITS);
  await localFetcher().follow(site.url, {
    ...LIMITS,
    headers: { Authorization: "Bearer t", Cookie: "a=b" },
  });
  const basic = `Basic ${btoa("ann:p@ss")}`;
  assert.deepEqual(site.requests.map((r) => r.headers.authorization), [
    basic,
    basic,
    "Bearer t",
    "Bearer t",
  ]);
  assert.deepEqual(other.requests.map((r) => r.headers.authorization), [undefined, undefined]);
  assert.ok([...site.requests, ...other.requests].every((r) => !r.headers.cookie));
  assert.doesNotMatch(got.hops.join(), /@/);
  await assert.rejects(guarded().request(`${site.url.replace("//", "//ann:pw@")}/?key=k`, LIMITS), {
    message: `site.test:${site.port} is not at a public address`,
  });
});

Deno.test("only http and https URLs are fetched", async () => {
  await using site = await serve((req, res) => {
    res.writeHead(302, { location: req.url === "/" ? "data:text/plain,x" : "http://[" }).end();
  });
  const urls = ["", "site.test", "data:text/plain,x", `${site.url}/${"a".repeat(9000)}`];
  for (const url of [...urls, site.url, `${site.url}/broken`]) {
    await fails(localFetcher().follow(url, LIMITS), "bad_url");
  }
});

Deno.test("a Location in raw UTF-8 is read as browsers read it", async () => {
  await using site = await serveRaw("HTTP/1.1 301 Moved\r\nLocation: http://bücher.test/ä\r\n\r\n");
  const { location } = await localFetcher().request(site.url, LIMITS);
  assert.equal(location, "http://xn--bcher-kva.test/%C3%A4");
});

Deno.test("the size limit counts decompressed bytes", async () => {
  const packers = {
    identity: (s: string) => s,
    gzip: zlib.gzipSync,
    br: zlib.brotliCompressSync,
    deflate: zlib.deflateSync,
  };
  for (const [encoding, pack] of Object.entries(packers)) {
    await using site = await serve((req, res) => {
      res.writeHead(200, { "content-encoding": encoding });
      res.end(pack("a".repeat(Number(req.url!.slice(1)))));
    });
    const get = (size: number, more = {}) =>
      localFetcher().request(`${site.url}/${size}`, { ...LIMITS, ...more });
    assert.equal(text(await get(1000)), "a".repeat(1000));
    await fails(get(1001), "too_large");
    await fails(get(3_000_000), "too_large");
    assert.equal(text(await get(3_000_000, { truncate: true })), "a".repeat(1000));
    assert.equal(text(await get(3_000_000, { maxBytes: 3_000_000 })), "a".repeat(3_000_000));
    assert.equal(text(await get(5000, { method: "HEAD" })), "");
  }
});

Deno.test("a broken or cut answer is a failure, never a short body", async () => {
  for (
    const answer of [
      "",
      "not http\r\n\r\n",
      "HTTP/1.1 200 OK\r\nContent-Length: 50\r\n\r\nshort",
      "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nshort\r\n",
      "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\nnot gzip",
      "HTTP/1.1 200 OK\r\nContent-Encoding: unheard-of\r\n\r\nx",
      "HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n",
      `HTTP/1.1 200 OK\r\nX: ${"a".repeat(200_000)}\r\n\r\n`,
    ]
  ) {
    await using site = await serveRaw(answer);
    await fails(localFetcher().request(site.url, LIMITS), "network");
  }
  await using site = await serve((_, res) => {
    res.writeHead(200, { "content-encoding": "gzip" }).end(zlib.gzipSync("a list").subarray(0, -9));
  });
  await fails(localFetcher().request(site.url, LIMITS), "network");
});

Deno.test("one time budget covers DNS, the body and all hops", async () => {
  const options = { ...LIMITS, timeoutMs: 250 };
  await using site = await serve((req, res) => {
    if (req.url === "/body") res.write("never ends");
    if (req.url === "/hops") setTimeout(() => res.writeHead(302, { location: "/hops" }).end(), 100);
  });
  await fails(
    localFetcher({ resolve: () => new Promise(() => {}) }).request(site.url, options),
    "timeout",
  );
  for (const path of ["/hops", "/body", "/silence"]) {
    await fails(localFetcher().follow(site.url + path, options), "timeout");
  }
});

Deno.test("cancelling a fetch closes its connection", async () => {
  const cancel = new AbortController();
  let closed: Promise<unknown> | undefined;
  await using site = await serve((_, res) => {
    closed = once(res, "close");
    cancel.abort();
  });
  const options = { ...LIMITS, signal: cancel.signal };
  await fails(localFetcher().request(site.url, options), "timeout");
  await closed;
  await fails(localFetcher().request(site.url, options), "timeout");
  assert.equal(site.sockets.length, 1);
});

Deno.test("a name without an address is a DNS failure", async () => {
  for (const resolve of [() => Promise.resolve([]), () => Promise.reject(new Error("none"))]) {
    await fails(localFetcher({ resolve }).request("http://site.test/", LIMITS), "dns");
  }
});

Deno.test("a slow site gets four connections, and delays no other", async () => {
  const full = Promise.withResolvers<void>();
  const release = Promise.withResolvers<void>();
  await using slow = await serve((_, res) => {
    if (slow.requests.length === 4) full.resolve();
    release.promise.then(() => res.end("slow"));
  });
  await using quick = await serve((_, res) => res.end("quick"));
  const fetcher = localFetcher();
  const waiting = Array.from({ length: 40 }, () => fetcher.request(slow.url, LIMITS));
  await full.promise;
  assert.equal(text(await fetcher.request(`http://quick.test:${quick.port}`, LIMITS)), "quick");
  assert.equal(slow.sockets.length, 4);
  release.resolve();
  assert.deepEqual((await Promise.all(waiting)).map(text), Array(40).fill("slow"));
});

Deno.test("TLS needs a trusted certificate for the URL's host", async () => {
  const tls = await makeCertificate();
  const page = "s".repeat(2_000_000);
  await using site = await serve((_, res) => res.end(page), { tls });
  await using plain = await serve((_, res) => res.end());
  const trusting = localFetcher({ caCerts: [tls.ca] });
  assert.equal(text(await trusting.request(site.url, { ...LIMITS, maxBytes: page.length })), page);
  await fails(localFetcher().request(site.url, { ...LIMITS, trusted: true }), "tls");
  await fails(trusting.request(`https://other.test:${site.port}`, LIMITS), "tls");
  await fails(trusting.request(`https://127.0.0.1:${site.port}`, LIMITS), "tls");
  await fails(trusting.request(`https://site.test:${plain.port}`, LIMITS), "tls");
  assert.equal(site.requests.length, 1);
});

Deno.test("the environment can neither add a proxy nor switch TLS checks off", async () => {
  const tls = await makeCertificate();
  await using proxy = await serve((_, res) => res.end("proxied"));
  await using plain = await serve((_, res) => res.end("direct"));
  await using secure = await serve((_, res) => res.end("direct"), { tls });
  const code = `
    import { LIMITS, localFetcher } from ${JSON.stringify(import.meta.resolve("./servers.ts"))};
    const show = (fetch) => fetch.then((r) => new TextDecoder().decode(r.body), (e) => e.reason);
    console.log(
      await show(localFetcher().request("${plain.url}", LIMITS)),
      await show(localFetcher({ caCerts: [${
    JSON.stringify(tls.ca)
  }] }).request("${secure.url}", LIMITS)),
      await show(localFetcher().request("${secure.url}", LIMITS)),
    );`;
  const names = ["HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "http_proxy", "https_proxy"];
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", "--cached-only", code],
    cwd: import.meta.dirname,
    env: {
      ...Object.fromEntries(names.map((name) => [name, `http://127.0.0.1:${proxy.port}`])),
      NO_PROXY: "",
      no_proxy: "",
      NODE_USE_ENV_PROXY: "1",
      NODE_TLS_REJECT_UNAUTHORIZED: "0",
    },
  }).output();
  assert.equal(text({ body: stdout }), "direct direct tls\n", text({ body: stderr }));
  assert.equal(proxy.sockets.length, 0);
});
