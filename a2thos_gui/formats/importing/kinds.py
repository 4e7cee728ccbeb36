"""Guessing what sort of thing a part is from the name of its icon or image. The guess only chooses our own icon."""

import re

from a2thos_gui.model.graph import PartKind

_WORDS = {
    PartKind.DATABASE: "database databases db datastore cylinder cyl sql mysql mssql nosql postgres postgresql postgis "
    "mariadb mongo mongodb redis valkey memcached cassandra couchdb elasticsearch influxdb clickhouse rds aurora "
    "dynamo dynamodb cosmos bigquery bigtable spanner redshift elasticache storage s3 bucket disk minio",
    PartKind.NETWORK: "network router switch firewall gateway balancer balancers balancing lb elb vpn dns cdn "
    "cloudfront hub modem bus lan wan proxy traefik haproxy envoy",
    PartKind.SERVER: "server servers fileserver host vm machine instance ec2 compute mainframe",
    PartKind.SITE: "site building datacenter datacentre headquarters",
    PartKind.OUTSIDE_SERVICE: "cloud internet saas external",
}
_KINDS = {kind: frozenset(words.split()) for kind, words in _WORDS.items()}
_WORD = re.compile(r"[A-Z]?[a-z]+\d*|[A-Z]+\d*(?![a-z])")


def guess_kind(*names: str) -> PartKind | None:
    """The kind that the first telling name suggests.

    >>> [str(guess_kind(name)) for name in ("SQL_Server", "elasticLoadBalancing", "cylinder3", "laptop")]
    ['database', 'network', 'database', 'None']
    """
    for name in names:
        words = {word.lower() for word in _WORD.findall(name[:200])}
        words |= {word.rstrip("0123456789") for word in words}
        if kind := next((kind for kind, known in _KINDS.items() if known & words), None):
            return kind
    return None
