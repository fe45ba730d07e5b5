import pytest

from tests.support.clusters import LoopbackCluster


@pytest.fixture(scope="session")
def shared_cluster(tmp_path_factory):
    with LoopbackCluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster
