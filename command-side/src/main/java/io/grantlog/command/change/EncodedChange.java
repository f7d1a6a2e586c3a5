package io.grantlog.command.change;

import io.grantlog.kernel.access.Caller;
import io.grantlog.kernel.error.Code;
import io.grantlog.kernel.json.Json;
import io.grantlog.kernel.log.Envelope;
import io.grantlog.kernel.log.Snapshot;
import io.grantlog.kernel.value.Hashes;
import io.grantlog.kernel.vault.PrivateValue;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A decided change as the records that go into the log, and the snapshot that they lead to. */
public record EncodedChange(
    Snapshot after, List<byte[]> events, List<PrivateRecord> privateRecords) {
  public static final int MAX_EVENT_BYTES = 512 * 1024;

  /** A write to the private topic; no value is a tombstone. */
  public record PrivateRecord(String key, long revision, @Nullable PrivateValue value) {}

  /** Chains the events, and refuses one that is too large before any of them is sent. */
  public static EncodedChange of(Snapshot before, Decided decided, Caller caller, Change change) {
    String changeId = UUID.randomUUID().toString();
    List<byte[]> events = new ArrayList<>();
    List<PrivateRecord> privateRecords = new ArrayList<>();
    String hash = before.hash();
    long revision = before.revision();
    for (Decided.Emitted emitted : decided.events()) {
      revision++;
      Envelope.Origin origin =
          new Envelope.Origin(
              caller.realm(),
              changeId,
              (emitted.bySystem() ? Caller.SYSTEM : caller.user()).value(),
              decided.time(),
              change.reason());
      byte[] bytes =
          Json.bytes(
              Envelope.of(
                  emitted.event(), origin, revision, revision == decided.state().revision(), hash));
      if (bytes.length > MAX_EVENT_BYTES) {
        throw Code.TOO_LARGE
            .because(
                "This makes an event of %d KiB, and the limit is %d KiB",
                bytes.length / 1024, MAX_EVENT_BYTES / 1024)
            .at(emitted.command());
      }
      events.add(bytes);
      hash = Hashes.sha256(bytes);
      String key = emitted.event().privateKey();
      if (key != null) {
        privateRecords.add(new PrivateRecord(key, revision, emitted.privateValue()));
      }
    }
    return new EncodedChange(
        before.next(decided.state(), decided.touched(), hash, decided.vault()),
        events,
        privateRecords);
  }
}
