"""Runs a throwaway Synapse: it never waits for the disk, and it ends when its parent does."""

import os
import threading

from synapse.app.homeserver import main
from synapse.storage.engines.sqlite import Sqlite3Engine

prepare_connection = Sqlite3Engine.on_new_connection


def prepare_without_fsync(engine, connection):
    connection.execute("PRAGMA synchronous = OFF")
    prepare_connection(engine, connection)


def exit_with_parent():
    os.read(0, 1)
    os._exit(0)


Sqlite3Engine.on_new_connection = prepare_without_fsync
threading.Thread(target=exit_with_parent, daemon=True).start()
main()
