// Stands in for main.ts, and reports what a program sees from inside the binary.
import { createClient } from "@libsql/client";

const [command, ...args] = Deno.args;

if (command === "self-check") {
  await createClient({ url: "file:probe.db" }).execute("select 1");
  console.log("ok");
} else if (command === "echo") {
  const stdin = await new Response(Deno.stdin.readable).text();
  const secret = Deno.env.get("SECRET");
  Deno.mkdirSync("made");
  const mode = Deno.statSync("made").mode & 0o777;
  console.log(JSON.stringify({ args, stdin, secret, cwd: Deno.cwd(), mode }));
  Deno.exit(7);
} else if (command === "permissions") {
  const names = ["net", "read", "write", "env", "run", "ffi", "sys"];
  const granted = (name) => Deno.permissions.querySync({ name }).state === "granted";
  console.log(names.filter(granted).join(" "));
} else if (command === "wait") {
  Deno.addSignalListener("SIGTERM", () => Deno.exit(42));
  setInterval(() => {}, 1000);
  console.log(Deno.pid);
}
