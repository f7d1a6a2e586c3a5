package io.grantlog.kernel.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grantlog.kernel.value.Hashes;

/**
 * An event as the exact bytes that the log holds, which is what the chain hashes. It keeps nothing
 * parsed: thousands are held at once, and each parsed one is some fifty objects.
 */
@SuppressWarnings(
    "ArrayRecordComponent") // Never compared or changed, and a copy would cost every event.
public record StoredEvent(long revision, byte[] bytes, String hash, long offset) {
  public static StoredEvent of(long revision, byte[] bytes, long offset) {
    return new StoredEvent(revision, bytes, Hashes.sha256(bytes), offset);
  }

  /** Parses it again. */
  public Envelope envelope() {
    return Envelope.parse(bytes);
  }

  public String json() {
    return new String(bytes, UTF_8);
  }
}
