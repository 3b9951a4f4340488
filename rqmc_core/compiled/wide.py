"""Numba's compiler, asking LLVM for the widest vectors that the processor has.

On Intel's processors LLVM stops at 256 bits, since wider ones may lower the clock. Our loops are
dense arithmetic, and gain far more than that costs. The wish is an attribute of each function, so
nothing changes for anyone else's Numba code, nor on processors without AVX-512.
"""

from typing import Any

from numba.core import compiler, compiler_machinery, lowering, typed_passes

_WIDEST = '"prefer-vector-width"="512"'


class _Lower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        # llvmlite's own `add` refuses the attributes that it has not listed.
        set.add(self.function.attributes, _WIDEST)


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "rqmc_wide_lowering"
    lowering_class = _Lower


class WideCompiler(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]
