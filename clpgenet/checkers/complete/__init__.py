"""The complete search: lazy clause generation as `lcg`, and with learning off as `fd`."""
