#include "rewriter/native/pieces.hpp"

namespace kiln {
namespace {

std::vector<Label> destinations(const Instruction& in) {
  std::vector<Label> labels = in.cases;
  const bool jumps = (in.op >= Op::Jump && in.op <= Op::Scan && in.op != Op::Switch) ||
                     in.op == Op::Loop || in.op == Op::Fire ||
                     (in.op == Op::Routine && isTest(static_cast<Routine>(in.id)));
  if (jumps) labels.push_back(in.target);
  return labels;
}

}  // namespace

std::vector<Piece> cutIntoPieces(const Procedure& procedure, std::size_t longest) {
  const std::span<const Instruction> all = procedure.instructions;
  if (all.size() <= longest) return {{all}};

  std::vector<Piece> pieces;
  std::vector<std::size_t> pieceOfLabel(procedure.labels);
  std::size_t begin = 0;
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (all[index].op != Op::Mark) continue;
    if (index - begin > longest / 2) {
      pieces.push_back({all.subspan(begin, index - begin)});
      begin = index;
    }
    pieceOfLabel[all[index].target] = pieces.size();
  }
  pieces.push_back({all.subspan(begin)});

  for (std::size_t from = 0; from < pieces.size(); ++from) {
    const auto connect = [&](Label label) {
      const std::size_t to = pieceOfLabel[label];
      if (to == from) return;
      pieces[from].exits.emplace(label, to);
      pieces[to].entrances.insert(label);
    };
    for (const Instruction& in : pieces[from].instructions) {
      for (const Label label : destinations(in)) connect(label);
    }
    if (from + 1 < pieces.size()) connect(pieces[from + 1].instructions[0].target);
  }
  return pieces;
}

}  // namespace kiln
