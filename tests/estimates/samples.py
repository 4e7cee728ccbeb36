"""An estimate of each kind as a file has it. Between them they use every key."""

SAMPLES = {
    "repairable": {"kind": "repairable", "mttf_hours": 999, "mttr_hours": 1.125},
    "history": {
        "kind": "history",
        "periods": [{"name": "<b>May</b>", "availability": 0.9991}, {"availability": "2999/3000"}],
    },
    "host": {
        "kind": "host",
        "software": {"mttf_hours": 1000, "mttr_hours": 0.5},
        "hardware": {"mttf_hours": 10000, "mttr_hours": 4},
        "replicas": 2,
    },
    "markov_chain": {
        "kind": "markov_chain",
        "states": [{"name": "up", "up": True}, {"name": "down", "up": False}],
        "transitions": [
            {"from": "up", "to": "down", "rate_per_hour": 0.001},
            {"from": "down", "to": "up", "rate_per_hour": 0.25},
        ],
    },
    "petri_net": {
        "kind": "petri_net",
        "places": [{"name": "2 x failed", "tokens": 4}, {"name": "failed"}, {"name": 'away, "on loan"'}],
        "transitions": [
            {
                "name": "fail",
                "rate_per_hour": 0.01,
                "servers": None,
                "inputs": [{"place": "2 x failed"}],
                "outputs": [{"place": "failed"}],
            },
            {
                "name": "send a pair",
                "weight": 1.5,
                "priority": 2,
                "inputs": [{"place": "failed", "tokens": 2}],
                "outputs": [{"place": 'away, "on loan"'}],
                "inhibitors": [{"place": 'away, "on loan"', "tokens": 2}],
            },
            {
                "name": "return",
                "rate_per_hour": 0.5,
                "servers": 2,
                "inputs": [{"place": 'away, "on loan"'}],
                "outputs": [{"place": "2 x failed", "tokens": 2}],
            },
        ],
        "up_when": [
            [{"places": ["2 x failed"], "at_least": 2}],
            [{"places": ["failed", 'away, "on loan"'], "at_most": 0}],
        ],
    },
    "recovery": {
        "kind": "recovery",
        "failures_per_year": 10,
        "first_level_share": 0.99,
        "levels": [
            {"name": "restart", "minutes": 2, "recover_share": 0.7, "last_share": 0.3},
            {"name": "switch", "recover_per_hour": 30, "next_per_hour": 15, "last_per_hour": 5},
            {"name": "repair", "minutes": 240},
        ],
    },
    "practices": {
        "kind": "practices",
        "today": 0.998,
        "leak": 0.02,
        "price": 1.234,
        "practices": [
            {"name": "backups", "weight": 0.07, "status": "in_place"},
            {"name": "change control", "weight": 0.281, "status": "adopted", "price": 4000},
            {
                "name": "drills",
                "answers": [{"interval": "5-10%", "certainty": 0.9}, {"interval": "10-50%", "certainty": 0.5}],
            },
        ],
    },
}
