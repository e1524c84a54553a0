#include "semantics/image/image.hpp"

#include "rewriter/match/code.hpp"
#include "rewriter/term/compare.hpp"
#include "semantics/image/archive.hpp"

namespace kiln {
namespace {

struct Sections {
  std::uint64_t codeDigest = 0;
  std::string_view tables;
  std::string_view engine;
};

Sections sectionsOf(std::string_view image) { return archive::Reader(image).read<Sections>(); }

}  // namespace

std::string saveDefinition(const Definition& definition) {
  const std::string tables = archive::save(definition.tables());
  const std::string engine =
      archive::save(definition.engine().system(), definition.engine().code());
  return archive::save(Sections{hashBytes(engine.data(), engine.size()), tables, engine});
}

std::unique_ptr<Definition> restoreDefinition(std::string_view image) {
  const Sections sections = sectionsOf(image);
  archive::Reader engine(sections.engine);
  CompiledDefinition compiled{archive::Reader(sections.tables).read<DefinitionTables>(),
                              engine.read<System>()};
  return std::make_unique<Definition>(std::move(compiled), engine.read<Code>());
}

Sources sourcesOfImage(std::string_view image) {
  static_assert(std::is_same_v<boost::pfr::tuple_element_t<0, DefinitionTables>, Sources>);
  return archive::Reader(sectionsOf(image).tables).read<Sources>();
}

std::uint64_t codeDigestOfImage(std::string_view image) { return sectionsOf(image).codeDigest; }

}  // namespace kiln
