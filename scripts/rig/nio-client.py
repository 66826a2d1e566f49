"""A matrix-nio client that reads one JSON command a line and answers each with one line."""

import asyncio
import json
import sys
import traceback

import nio

MEGOLM = "m.megolm.v1.aes-sha2"


def checked(response):
    if isinstance(response, nio.ErrorResponse):
        raise RuntimeError(str(response))
    return response


class Commands:
    def __init__(self):
        self.client = None
        self.withheld_keys = []

    async def login(self, url, user_id, password, store):
        config = nio.AsyncClientConfig(encryption_enabled=True, max_timeouts=3)
        self.client = nio.AsyncClient(url, user_id, store_path=store, config=config)
        checked(await self.client.login(password))
        await self._catch_up()
        return self.client.device_id

    async def join(self, room_id):
        checked(await self.client.join(room_id))
        await self._catch_up()

    async def send(self, room_id, event_type, content, withhold_key):
        await self._catch_up()
        if not self.client.rooms[room_id].encrypted:
            raise RuntimeError(f"{room_id} is not encrypted")
        if withhold_key:
            self._start_withheld_session(room_id)
        try:
            sent = await self.client.room_send(
                room_id, event_type, content, ignore_unverified_devices=True
            )
            return checked(sent).event_id
        finally:
            if withhold_key:
                self.client.olm.outbound_group_sessions.pop(room_id, None)

    async def share_withheld_keys(self):
        await self._catch_up()
        while self.withheld_keys:
            await self._share(self.withheld_keys.pop(0))

    async def timeline(self, room_id):
        await self._catch_up()
        events, start = [], self.client.next_batch
        while start:
            page = checked(await self.client.room_messages(room_id, start, limit=1000))
            events += page.chunk
            start = page.end
        return [
            {**event.source, "decrypted": event.decrypted} for event in reversed(events)
        ]

    async def _catch_up(self):
        """Syncs only when asked to act, so that a test decides the order of things."""
        client, position = self.client, None
        while True:
            checked(await client.sync(timeout=0))
            if client.next_batch == position:
                break
            position = client.next_batch
        if client.should_upload_keys:
            checked(await client.keys_upload())
        if client.should_query_keys:
            checked(await client.keys_query())

    def _start_withheld_session(self, room_id):
        olm = self.client.olm
        olm.create_outbound_group_session(room_id)
        session = olm.outbound_group_sessions[room_id]
        session.mark_as_shared()
        # Taken now: once the ratchet has moved on, the key no longer opens this message.
        self.withheld_keys.append(
            {
                "algorithm": MEGOLM,
                "room_id": room_id,
                "session_id": session.id,
                "session_key": session.session_key,
            }
        )

    async def _share(self, key):
        client, olm = self.client, self.client.olm
        if missing := client.get_missing_sessions(key["room_id"]):
            checked(await client.keys_claim(missing))
        for user_id in client.rooms[key["room_id"]].users:
            for device in olm.device_store.active_user_devices(user_id):
                if device.id == client.device_id:
                    continue
                session = olm.session_store.get(device.curve25519)
                # nio has no public way to send a key that it made earlier.
                content = olm._olm_encrypt(session, device, "m.room_key", key)
                message = nio.ToDeviceMessage("m.room.encrypted", user_id, device.id, content)
                checked(await client.to_device(message))


async def main():
    commands = Commands()
    while line := await asyncio.to_thread(sys.stdin.readline):
        arguments = json.loads(line)
        try:
            answer = {"result": await getattr(commands, arguments.pop("command"))(**arguments)}
        except Exception:
            answer = {"error": traceback.format_exc()}
        print(json.dumps(answer), flush=True)


asyncio.run(main())
