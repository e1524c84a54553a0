#include "rewriter/term/memory.hpp"

#include <array>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <new>
#include <vector>

#include "rewriter/term/blob.hpp"
#include "rewriter/term/chunks.hpp"

namespace kiln {

constinit thread_local Node* freeNodes[kFreeLists] = {};

namespace {

/// The free lists of threads that have ended.
struct Orphans {
  std::mutex mutex;
  std::array<std::vector<Node*>, kFreeLists> lists;
};

Orphans& orphans() {
  static auto* instance = new Orphans;
  return *instance;
}

struct Bequest {
  ~Bequest() {
    const std::lock_guard lock(orphans().mutex);
    for (unsigned arity = 1; arity < kFreeLists; ++arity) {
      Node* list = std::exchange(freeNodes[arity], nullptr);
      if (list != nullptr) orphans().lists[arity].push_back(list);
    }
  }
};

Node* inherit(unsigned arity) {
  const std::lock_guard lock(orphans().mutex);
  auto& lists = orphans().lists[arity];
  if (lists.empty()) return nullptr;
  Node* list = lists.back();
  lists.pop_back();
  return list;
}

char* takeChunk() {
  static constinit std::mutex mutex;
  static constinit ChunkSupply supply;
  const std::lock_guard lock(mutex);
  return supply.take();
}

/// A dead node's hash and origin link it to the next that waits to be freed.
void setNextDead(Node* node, Node* next) {
  std::memcpy(reinterpret_cast<char*>(node) + offsetof(Node, hash), &next, sizeof(void*));
}

Node* nextDead(Node* node) {
  Node* next = nullptr;
  std::memcpy(&next, reinterpret_cast<char*>(node) + offsetof(Node, hash), sizeof(void*));
  return next;
}

}  // namespace

Node* refillFreeNodes(unsigned arity) {
  static thread_local const Bequest bequest;
  if (Node* list = inherit(arity)) return list;
  const std::size_t bytes = sizeof(Node) + arity * sizeof(Term);
  char* chunk = takeChunk();
  Node* head = nullptr;
  for (std::size_t index = kChunkBytes / bytes; index-- > 0;) {
    auto* node = reinterpret_cast<Node*>(chunk + index * bytes);
    nextFree(node) = head;
    head = node;
  }
  return head;
}

Node* allocateUnpooled(std::size_t bytes) {
  void* memory = std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  return static_cast<Node*>(memory);
}

void freeUnpooled(Node* node) noexcept { std::free(node); }

void destroy(Node* node) noexcept {
  Node* waiting = nullptr;
  while (true) {
    const unsigned arity = node->arity;
    for (unsigned index = 0; index < arity; ++index) {
      const Term child = node->children()[index];
      if (child.isCounted() && --child.countedNode()->count == 0) {
        setNextDead(child.countedNode(), waiting);
        waiting = child.countedNode();
      }
    }
    if (arity != 0) {
      freeShell(node, arity);
    } else {
      freeBlob(node);
    }
    if (waiting == nullptr) return;
    node = waiting;
    waiting = nextDead(node);
  }
}

Node* copyForWriting(Term term) {
  Node* source = term.node();
  Node* copy = allocate(source->symbol, source->arity, source->origin);
  for (unsigned index = 0; index < source->arity; ++index) {
    copy->children()[index] = retain(source->children()[index]);
  }
  release(term);
  return copy;
}

}  // namespace kiln
