"""The shipped functions that are translated, and those that enter only through a contract."""

from pathlib import Path

from proofs.translator.program import Manifest, Program
from proofs.translator.source import Source

REFERENCE = Path(__file__).parents[1] / "reference"


def _paths(names: dict[str, str]) -> list[str]:
    return [f"{owner}.{name}" for owner, listed in names.items() for name in listed.split()]


MANIFEST = Manifest(
    covered=_paths(
        {
            "inputs.numbers": "as_exponent",
            "arithmetic.integers": "valuation residue divisors totient projective_line_size",
            "arithmetic.matrices.Matrix": "__matmul__ det adjugate content divided_by primitive",
            "arithmetic.lattices": "multiples",
            "arithmetic.level.Level": "discriminant",
            "arithmetic.balls": "scaled_ball rational_ball product_precision inverse_precision",
            "arithmetic.balls.Ball": "contains_zero coordinates residue rounded recentred "
            "__add__ __neg__ __mul__ inverse",
            "quaternions.order": "projective",
            "tree.normalization": "normalize_edge normalize_vertex witness first_column_leads "
            "_primitive _pivot",
            "tree.adjacency": "origin target opposite edge_from edges_from neighbours",
            "quotient.homs": "local_order lattice_precision hom_lattice _homs vertex_homs "
            "edge_homs",
            "quotient.formulas": "elliptic_points _embeddings_at_level",
            "cocycles.polynomials": "degree_of_weight action",
            "cocycles.dimension": "cusp_count riemann_roch cusp_form_dimension new_dimension "
            "dimension",
            "overconvergent.moments": "in_monoid tate_action specialize modulo_filtration",
            "overconvergent.automorphic": "up_terms _up_term",
            "overconvergent.contraction": "gain moment_count iteration_count iterates",
        }
    ),
    assumed=_paths(
        {
            "arithmetic.integers": "factor kronecker",
            "arithmetic.lattices": "span",
            "arithmetic.balls": "generator",
            "arithmetic.balls.Ball": "_term _factor",
            "quaternions.order.Order": "up_to_norm",
            "quaternions.splitting.Splitting": "modulo",
            "cocycles.padic": "oriented_representatives",
            "overconvergent.automorphic": "locate",
        }
    ),
    records=[
        "arithmetic.matrices.Matrix",
        "arithmetic.level.Level",
        "arithmetic.balls.Ball",
        "quaternions.splitting.Approximation",
        "tree.normalization.Witness",
        "overconvergent.automorphic.Translate",
    ],
    views={
        "quaternions.order.Order": [],
        "quaternions.splitting.Splitting": [],
        "quotient.group.Group": ["p", "order", "splitting"],
        "quotient.domain.FundamentalDomain": ["group"],
        "cocycles.space.CocycleSpace": ["domain", "n"],
    },
    narrowed={
        "inputs.numbers.as_exponent": {"value": "IntegerLike"},
        **{
            f"arithmetic.balls.Ball.{x}": {"precision": "IntegerLike"}
            for x in ("rounded", "recentred")
        },
        **{
            f"arithmetic.balls.Ball.{x}": {"other": "Ball"}
            for x in ("__add__", "__mul__", "_term", "_factor")
        },
    },
)


def shipped_text(module: str) -> str:
    return (REFERENCE / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")


def translation(changed: dict[str, str] | None = None) -> Program:
    """The package as it is now, but for the modules whose changed texts are given."""
    texts = changed or {}
    return Program(Source(lambda module: texts.get(module) or shipped_text(module)), MANIFEST)
