"""Runs a throwaway Synapse, which never waits for the disk."""

from synapse.app.homeserver import main
from synapse.storage.engines.sqlite import Sqlite3Engine

prepare_connection = Sqlite3Engine.on_new_connection


def prepare_without_fsync(engine, connection):
    connection.execute("PRAGMA synchronous = OFF")
    prepare_connection(engine, connection)


Sqlite3Engine.on_new_connection = prepare_without_fsync
main()
