"""Writes a graph into a folder in every format of networkx and igraph, with their common options.

Usage: write-graph.py GRAPH6 FOLDER
"""
import json
import os
import pickle
import pprint
import sys
import warnings

import igraph
import networkx as nx
import numpy
import scipy.io

warnings.simplefilter("ignore")
graph6, folder = sys.argv[1:]
plain = nx.from_graph6_bytes(graph6.encode())


def renamed(name):
    return nx.relabel_nodes(plain, name)


weighted = plain.copy()
for u, v, data in weighted.edges(data=True):
    data["weight"] = 1.5 + (u + v) % 3

GRAPHS = {
    "plain": plain,
    "from1": renamed(lambda v: v + 1),
    "names": renamed(lambda v: f"v{v}"),
    "tuples": renamed(lambda v: (v // 4, v % 4)),
    "nested": renamed(lambda v: ((v // 4, v // 2 % 2), v % 2)),
    "weights": weighted,
    "directed": plain.to_directed(),
}


def printed(text):
    def write(graph, path):
        with open(path, "w") as file:
            print(text(graph), file=file)

    return write


def pickled(graph, path):
    with open(path, "wb") as file:
        pickle.dump(graph, file)


def as_json(data, **options):
    return printed(lambda g: json.dumps(data(g), **options))


NETWORKX = {
    "adjlist": nx.write_adjlist,
    "adjlist-comma": lambda g, path: nx.write_adjlist(g, path, delimiter=","),
    "multiline-adjlist": nx.write_multiline_adjlist,
    "edgelist": nx.write_edgelist,
    "edgelist-bare": lambda g, path: nx.write_edgelist(g, path, data=False),
    "edgelist-comma": lambda g, path: nx.write_edgelist(g, path, delimiter=","),
    "edgelist-tab": lambda g, path: nx.write_edgelist(g, path, delimiter="\t", data=False),
    "edgelist-weighted": nx.write_weighted_edgelist,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "graphml-one-line": lambda g, path: nx.write_graphml_xml(g, path, prettyprint=False),
    "pajek": nx.write_pajek,
    "graph6": nx.write_graph6,
    "sparse6": nx.write_sparse6,
    "pickle": pickled,
    "dot-pydot": nx.nx_pydot.write_dot,
    "dot-agraph": nx.nx_agraph.write_dot,
    "node-link": as_json(nx.node_link_data),
    "node-link-indented": as_json(nx.node_link_data, indent=2),
    "adjacency-data": as_json(nx.adjacency_data),
    "cytoscape": as_json(nx.cytoscape_data),
    "json-lists": as_json(nx.to_dict_of_lists),
    "json-dicts": as_json(nx.to_dict_of_dicts),
    "json-edges": as_json(lambda g: list(g.edges)),
    "json-matrix": as_json(lambda g: nx.to_numpy_array(g).tolist()),
    "print-edges": printed(lambda g: g.edges),
    "print-edges-data": printed(lambda g: g.edges(data=True)),
    "print-edges-weight": printed(lambda g: g.edges(data="weight")),
    "print-edge-view": printed(lambda g: repr(g.edges)),
    "print-edge-set": printed(lambda g: set(g.edges)),
    "print-lists": printed(nx.to_dict_of_lists),
    "print-dicts": printed(nx.to_dict_of_dicts),
    "print-node-link": printed(nx.node_link_data),
    "pprint-edges": printed(lambda g: pprint.pformat(list(g.edges), width=30)),
    "pprint-lists": printed(lambda g: pprint.pformat(nx.to_dict_of_lists(g), width=30)),
    "print-array": printed(nx.to_numpy_array),
    "print-array-repr": printed(lambda g: repr(nx.to_numpy_array(g, dtype=int))),
    "savetxt": lambda g, path: numpy.savetxt(path, nx.to_numpy_array(g)),
    "savetxt-csv": lambda g, path: numpy.savetxt(path, nx.to_numpy_array(g), fmt="%d", delimiter=","),
    "matrix.mtx": lambda g, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(g)),
    "pandas-edges": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path),
    "pandas-edges-bare": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, index=False),
    "pandas-matrix": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path),
    "pandas-matrix-bare": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path, index=False),
    "pandas-matrix-text": printed(lambda g: nx.to_pandas_adjacency(g).to_string()),
}

IGRAPH = {
    **{
        name: lambda g, path, name=name: g.write(path, format=name)
        for name in "adjacency dot edgelist gml graphml graphmlz leda lgl ncol pajek pickle svg".split()
    },
    "dimacs": lambda g, path: g.write_dimacs(path, source=0, target=1, capacity=[1] * g.ecount()),
    "adjacency-comma": lambda g, path: g.write_adjacency(path, sep=","),
    "print": printed(str),
    "print-edges": printed(lambda g: g.get_edgelist()),
    "print-adjlist": printed(lambda g: g.get_adjlist()),
    "print-matrix": printed(lambda g: g.get_adjacency()),
    "pandas-edges": lambda g, path: g.get_edge_dataframe().to_csv(path),
}


def write_all(tool, writers, kind, graph):
    for name, write in writers.items():
        path = f"{folder}/{tool}.{kind}.{name}"
        try:
            write(graph, path)
        except (TypeError, nx.NetworkXException):
            # JSON and GML have no place for tuples, and graph6 has none for directions.
            if kind not in ("tuples", "nested", "directed"):
                raise
            if os.path.exists(path):
                os.remove(path)


for kind, graph in GRAPHS.items():
    write_all("networkx", NETWORKX, kind, graph)

for kind in ("plain", "names", "weights", "directed"):
    graph = igraph.Graph.from_networkx(GRAPHS[kind], vertex_attr_hashable="name")
    if kind != "names":
        del graph.vs["name"]
    write_all("igraph", IGRAPH, kind, graph)
