"""The function that Dask runs for each job."""

from collections.abc import Callable


def portable_task() -> Callable[..., None]:
    """A nested function is pickled whole, not by name. So the scheduler needs no clpgenet, and a
    worker without it can say so. It must use none of this module's names."""

    def run_job(version: str, digest: str, inbox: str, number: int, **job: object) -> None:
        from importlib import import_module

        from distributed import Queue, get_worker

        fault = "has no clpgenet"
        try:
            found = import_module("clpgenet").__version__
            fault = f"has clpgenet {found}"
            if found == version:
                fault = f"has a different build of clpgenet {found}"
                if import_module("clpgenet.cluster.release").source_digest() == digest:
                    fault = ""
        except (ImportError, AttributeError):
            pass
        queue = Queue(inbox)
        try:
            if fault:
                queue.put((number, "unfit", (get_worker().address, fault)))
            else:
                import_module("clpgenet.cluster.supervisor").supervise(queue, number, **job)
        finally:
            queue.close()

    return run_job
