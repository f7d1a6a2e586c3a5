package io.grantlog.infra.web;

import io.grantlog.kernel.access.Caller;
import io.grantlog.kernel.error.Code;
import io.grantlog.kernel.log.Realms;
import io.grantlog.kernel.value.Hashes;
import io.grantlog.kernel.value.Id;
import io.grantlog.kernel.value.Text;
import io.grantlog.query.web.Parameters;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Who may come in, whichever of the node's two HTTP servers they come to. */
record Entrance(Authenticator authenticator, Predicate<Id> served, @Nullable String metricsKey) {
  static final String REQUEST_ID = "X-Request-ID";

  Id realmOf(RealmPath path) {
    Id realm = path.realm();
    if (!served.test(realm)) {
      throw Code.UNAVAILABLE.because(
          "This node does not serve the realm %s: ask another", Text.quote(realm));
    }
    return realm;
  }

  Caller callerAt(RealmPath path, String token, @Nullable String leastRevision) {
    return authenticator.authenticate(realmOf(path), token, revisionIn(leastRevision));
  }

  /** Whether {@link #callerAt} has nothing to wait for. */
  boolean admitsAtOnce(RealmPath path, String token, @Nullable String leastRevision) {
    return authenticator.isKey(token)
        && (leastRevision == null
            || revisionIn(leastRevision)
                <= authenticator.realms().lastKnown(path.realm()).revision());
  }

  static long revisionIn(@Nullable String header) {
    return header == null ? 0 : Parameters.parseNumber(Realms.REVISION_HEADER, header);
  }

  /** The routes outside any realm are the operator's. */
  void requireOperator(String path, String token) {
    boolean scraper =
        path.equals("/actuator/prometheus")
            && metricsKey != null
            && !metricsKey.isEmpty()
            && Hashes.same(token, metricsKey);
    if (!scraper && !authenticator.isRoot(token)) {
      throw Caller.unauthenticated();
    }
  }
}
