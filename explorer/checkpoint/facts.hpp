// What two searches must have in common for one to go on with the other's states.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kiln {
class Definition;
}  // namespace kiln

namespace kiln::explorer {

class Model;

struct Fact {
  std::string name;  ///< It fits "another ...".
  std::string value;
  bool isLegible = false;  ///< Whether a message may show the value.
};

using Facts = std::vector<Fact>;

/// The same in every build.
std::string digestOf(std::string_view bytes);
/// Of the definition's code: not its prose, its paths or kiln's own library. No program may have
/// been added to its sources yet.
std::string digestOf(const Definition& definition);

/// Differs between builds that number symbols, hash terms or lay out collections differently, and
/// so may choose different states to stand for the same configurations.
std::string representationOf(const Model& model);

}  // namespace kiln::explorer
