"""What an editor asks about rule files. Only `server` and `positions` know the protocol."""
