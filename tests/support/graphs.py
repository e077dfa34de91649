"""Graphs as networkx has them, and graphs to pose."""

import random
from itertools import combinations

import networkx as nx

from support.kinds import share


def as_networkx(graph):
    made = nx.DiGraph() if graph.directed else nx.Graph()
    made.add_nodes_from(graph.names)
    made.add_weighted_edges_from(
        (graph.names[edge.tail], graph.names[edge.head], edge.weight) for edge in graph.edges
    )
    return made


def tied_edge_list(seed, lightest=1):
    """Connected from A, with many equal weights."""
    rng = random.Random(seed)
    names = "ABCDEF"[: rng.randint(3, 6)]
    pairs = [(rng.choice(names[:k]), names[k]) for k in range(1, len(names))]
    pairs += [
        (u, v)[:: rng.choice((1, -1))]
        for u, v in combinations(names, 2)
        if (u, v) not in pairs and rng.random() < 0.4
    ]
    return "\n".join(f"{u} {v} {rng.randint(lightest, 3)}" for u, v in pairs)


def typed_edges(edges):
    return ", ".join(f"({u}, {v})" for u, v in edges)


def marked(exercise, part, text, **earlier):
    return exercise.mark({**earlier, part: text}).parts[part]


def mean_share(marks):
    shares = [share(each) for each in marks]
    return sum(shares) / len(shares)
