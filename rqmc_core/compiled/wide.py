"""Numba's compiler, with two wishes for LLVM. Both travel with our own functions, so nothing
changes for anyone else's Numba code.

- The widest vectors. On Intel's processors LLVM stops at 256 bits, since wider ones may lower the
  clock. Our loops are dense arithmetic, and gain far more than that costs.
- Four vectors at a time. In a long loop LLVM takes one or two, and then each step of a polynomial
  waits for the step before.
"""

from typing import Any

from llvmlite import ir
from numba.core import analysis, compiler, compiler_machinery, lowering, typed_passes

_WIDEST = '"prefer-vector-width"="512"'
_INTERLEAVED = 4


class _Lower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        # llvmlite's own `add` refuses the attributes that it has not listed.
        set.add(self.function.attributes, _WIDEST)
        self._loop_headers = analysis.compute_cfg_from_blocks(self.blocks).loops().keys()

    def post_block(self, block: Any) -> None:
        super().post_block(block)
        if self._loop_headers & set(block.terminator.get_targets()):
            self.builder.block.terminator.set_metadata("llvm.loop", _interleaving(self.module))


def _interleaving(module: ir.Module) -> ir.MDValue:
    hint = module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(_INTERLEAVED)])
    loop = ir.MDValue(module, [], name=str(len(module.metadata)))
    loop.operands = loop, hint  # LLVM knows a loop's hints by their pointing to themselves.
    return loop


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
