#include "explorer/search/worker.hpp"

#include <algorithm>

namespace kiln::explorer {

using Scope = Expander::Scope;

Worker::Worker(const Model& model, const Watch& watch, StateStore& store, const Peers& peers,
               bool keepsGraph, Tally& tally)
    : model_(model),
      watch_(watch),
      store_(store),
      peers_(peers),
      keepsGraph_(keepsGraph),
      tally_(tally),
      codec_(store),
      expander_(model, tally.effort) {
  if (peers.isAlone()) return;
  outbox_.emplace(RowFormat{&model.definition().signature(), store.varying()}, peers, codec_,
                  tally.mail);
}

Rank Worker::addInitialState() {
  row_ = model_.initial();
  expander_.normalise(row_);
  const Rank owner = ownerOf(row_, store_.varying(), peers_.size());
  if (owner == peers_.rank()) codec_.insert(row_, {});
  return owner;
}

void Worker::place(const Row& row, StateRef parent) {
  if (outbox_) return outbox_->send(row, parent);
  tally_.mail.destinations.push_back({codec_.insert(row, parent)});
}

void Worker::receive(Post::Letter& letter) {
  Row row = codec_.blankRow();
  letter.store(codec_, row);
}

void Worker::visit(StateId state, const Level& level) {
  codec_.load(state, row_);
  expander_.enter(row_);
  const Valuation valuation = model_.valuation(expander_.machine());
  if (breaksInvariant(valuation)) note(Sighting::Kind::Flagged, state);
  if (watch_.failureSlot && !row_[*watch_.failureSlot]->is(Term::small(0))) {
    note(Sighting::Kind::Failing, state);
  }
  transitions_.clear();
  try {
    if (model_.observation().races && expander_.findRace()) note(Sighting::Kind::Race, state);
    if (expander_.isFinal()) {
      note(Sighting::Kind::Final, state);
    } else if (level.isLast) {
      return note(Sighting::Kind::Cut, state);
    } else {
      expand(state, level);
    }
  } catch (const EvaluationError&) {
    return note(Sighting::Kind::Fault, state);
  }
  publish(state, valuation);
}

void Worker::catchUp(StateId state) {
  codec_.load(state, row_);
  expander_.enter(row_);
  const Valuation valuation = model_.valuation(expander_.machine());
  transitions_.clear();
  try {
    // Again, as the graph keeps a state's transitions together.
    addTransitions(state, Scope::Persistent);
    tally_.effort.transitions -= transitions_.size();
    addTransitions(state, Scope::AllThreads);
  } catch (const EvaluationError&) {
    return note(Sighting::Kind::Fault, state);
  }
  publish(state, valuation);
}

void Worker::publish(StateId state, Valuation valuation) {
  tally_.effort.transitions += transitions_.size();
  if (keepsGraph_) tally_.graph.add(state, valuation, transitions_);
}

bool Worker::breaksInvariant(Valuation valuation) {
  if (!watch_.invariant) return false;
  const auto [verdict, isNew] = verdicts_.try_emplace(valuation);
  if (isNew) verdict->second = watch_.invariant->holdsIn(valuation);
  return !verdict->second;
}

// No thread may be put off for ever. If cycles matter, each needs a state that leaves out no
// thread, and each has a transition that does not lead to the next level. Otherwise it is enough
// that such a state lies ahead, which the sweep sees to.
void Worker::expand(StateId state, const Level& level) {
  if (!addTransitions(state, level.isFull ? Scope::AllThreads : Scope::Persistent)) return;
  if (outbox_) {
    const std::size_t count = transitions_.size();
    return tally_.mailedPostponements.push_back(
        {state, tally_.mail.destinations.size() - count, count});
  }
  const auto leadsOn = [&](const Transition& transition) { return transition.target >= level.end; };
  if (!model_.observation().cycles) {
    const auto onwards = std::ranges::find_if(transitions_, leadsOn);
    tally_.postponements.push_back(
        {state, (onwards != transitions_.end() ? *onwards : transitions_[0]).target});
  } else if (!std::ranges::all_of(transitions_, leadsOn)) {
    addTransitions(state, Scope::AllThreads);
  }
}

/// Returns whether it left out threads.
bool Worker::addTransitions(StateId state, Scope scope) {
  const Expander::Visitor store = [this, state](const Successor& successor) {
    if (outbox_) {
      outbox_->send(successor.slots, {state, peers_.rank()});
      transitions_.emplace_back();
    } else {
      transitions_.push_back({codec_.insert(successor.slots, {state}), successor.served});
    }
  };
  try {
    return expander_.expand(scope, store);
  } catch (const EvaluationError&) {
    // The step with no value may lie some way ahead. Single steps come to the state before it.
    return expander_.expand(Scope::SingleSteps, store);
  }
}

}  // namespace kiln::explorer
