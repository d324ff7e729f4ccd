"""Results kept between builds, under the digest of everything that went into them."""

from rainatlas.building.cache.codec import decode, encode
from rainatlas.building.cache.keys import digest, fingerprint, key_of, source_digest
from rainatlas.building.cache.store import Blob, Cache, Output

__all__ = [
    "Blob",
    "Cache",
    "Output",
    "decode",
    "digest",
    "encode",
    "fingerprint",
    "key_of",
    "source_digest",
]
