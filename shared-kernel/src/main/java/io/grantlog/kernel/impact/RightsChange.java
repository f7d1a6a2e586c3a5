package io.grantlog.kernel.impact;

import io.grantlog.kernel.decision.Source;
import io.grantlog.kernel.decision.Sources;
import io.grantlog.kernel.decision.Subject;
import io.grantlog.kernel.policy.Policy;
import io.grantlog.kernel.realm.RealmState;
import io.grantlog.kernel.realm.Share;
import io.grantlog.kernel.realm.Touched;
import io.grantlog.kernel.value.Holder;
import io.grantlog.kernel.value.Id;
import io.grantlog.kernel.value.Window;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What one user gained and lost. */
public record RightsChange(List<HeldRight> gained, List<HeldRight> lost) {
  /** Compares one user in two states, or at two times. */
  public static RightsChange between(Subject before, Subject after) {
    return new RightsChange(
        RightsDifference.onlyOf(after, before), RightsDifference.onlyOf(before, after));
  }

  public boolean isEmpty() {
    return gained.isEmpty() && lost.isEmpty();
  }

  /** The moments at which the clock alone can change what the user holds. */
  public static NavigableSet<Instant> edges(RealmState state, Id user) {
    NavigableSet<Instant> edges = new TreeSet<>();
    for (Source source : Sources.of(state, Holder.user(user))) {
      Stream.of(
              Stream.of(source.window()),
              source.rights().policies().stream().map(Policy::window),
              state.sharesWith(source.holder()).values().stream().map(Share::window),
              state.aclGiving(source.holder()).map(grant -> grant.entry().window()))
          .flatMap(windows -> windows)
          .flatMap(Window::edges)
          .forEach(edges::add);
    }
    return edges;
  }

  /** Every user whose rights the writes may have changed, in order. */
  public static Set<Id> candidates(RealmState before, RealmState after, Touched touched) {
    if (touched.configuration()) {
      return after.carriers().users().ids();
    }
    SortedSet<Id> users = new TreeSet<>(before.usersUnder(touched.holders()));
    users.addAll(after.usersUnder(touched.holders()));
    return users;
  }
}
