"""Finds mixed versions of Dask. They may work, but when they fail Dask does not say why."""

import asyncio
from collections.abc import Collection
from typing import Any

from distributed import Security
from distributed.core import rpc
from distributed.versions import get_versions

_SECONDS = 2  # a worker that is stuck must not hold up the others


def mismatches(address: str, workers: Collection[str] = ()) -> list[str]:
    """Of the scheduler and these workers, in words. It needs no `Client`, as one may not start."""
    try:
        others = asyncio.run(asyncio.wait_for(_versions(address, workers), _SECONDS))
    except Exception:  # whoever needs the cluster will find out what is wrong with it
        return []
    ours = _dask_in(get_versions())
    return [
        f"{name} has Dask {theirs}, and this client has {ours}"
        for name, versions in others.items()
        if (theirs := _dask_in(versions)) != ours
    ]


async def _versions(address: str, workers: Collection[str]) -> dict[str, Any]:
    async with rpc(address, connection_args=Security().get_connection_args("client")) as scheduler:
        found = {"the scheduler": await scheduler.versions()}
        replies = await scheduler.broadcast(
            msg={"op": "versions"}, workers=sorted(workers), on_error="ignore"
        )
    return found | {f"the worker {worker}": reply for worker, reply in replies.items()}


def _dask_in(versions: dict[str, Any]) -> str | None:
    return versions["packages"].get("distributed")
