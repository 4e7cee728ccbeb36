from a2thos_gui.analysis.lru_cache import LruCache


def test_what_was_used_longest_ago_makes_room():
    cache = LruCache(10)
    for key in "aab":
        cache.put(key, key.upper(), 4)
    assert cache.get("a") == "A"
    cache.put("c", "C", 4)
    assert [cache.get(key) for key in "abc"] == ["A", None, "C"]
