"""The public function that says what was understood of a network."""

from uncres._progress import OnProgress
from uncres.api.unused import tells_what_is_unused
from uncres.inspection.description import Description, describe_network
from uncres.network.model import Network, require_network


@tells_what_is_unused
def describe(network: Network, *, progress: OnProgress | None = None) -> Description:
    """Say how a network was read, count what is in it, and warn of what looks wrong.

    This is the command `uncres info`. Run it on a new file before any analysis.

    Parameters
    ----------
    network : Network
        The network, from `read_network` or `from_networkx`. It needs neither capacities nor a
        source and a sink.
    progress : callable, optional
        It is accepted so that every analysis can be called alike, and is never called.

    Returns
    -------
    Description
        The counts, the warnings, and every node and link as it was read.

    Raises
    ------
    InputError
        If `network` is not a `Network`. What looks wrong in a network is a warning, not an error.

    Notes
    -----
    There is a warning for capacities that are missing, 0, all unlimited, or look like
    placeholders (such as 99999); for parts that are not joined to the largest; for links that are
    all one-way with no opposite; and for supplies and demands that give no flow to judge.

    Examples
    --------
    >>> description = uncres.describe(uncres.read_network("road7"))
    >>> description.node_count, description.link_count, description.max_flow
    (7, 12, 14.0)
    >>> description.warnings
    ('Every link is one-way, and none has an opposite; if not, pass --undirected.',)
    """
    require_network(network)
    return describe_network(network)
