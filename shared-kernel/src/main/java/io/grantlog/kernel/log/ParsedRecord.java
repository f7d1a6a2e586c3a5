package io.grantlog.kernel.log;

import static java.util.Objects.requireNonNull;

import io.grantlog.kernel.event.Event;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record that has been parsed and hashed, and not yet held against its chain. That much needs no
 * order, so it can be done on another thread. A fault is kept, to be reported in its turn.
 */
public sealed interface ParsedRecord {
  record Unreadable(RuntimeException fault) implements ParsedRecord {}

  /**
   * What the chain and the fold need of an {@link Envelope}.
   *
   * @param event null if it is not understood
   */
  record Parsed(
      StoredEvent stored,
      String source,
      String type,
      Instant time,
      String changeid,
      boolean changeend,
      String prevhash,
      @Nullable Event event)
      implements ParsedRecord {}

  static ParsedRecord of(byte[] record, long offset) {
    try {
      return OnePassReader.read(record, offset);
    } catch (RuntimeException notAsWritten) {
      return ofAnyShape(record, offset);
    }
  }

  private static ParsedRecord ofAnyShape(byte[] record, long offset) {
    try {
      Envelope envelope = requireNonNull(Envelope.parse(record));
      return new Parsed(
          StoredEvent.of(envelope.revision(), record, offset),
          envelope.source(),
          envelope.type(),
          envelope.time(),
          envelope.changeid(),
          envelope.changeend(),
          envelope.prevhash(),
          eventOrNull(envelope));
    } catch (RuntimeException fault) {
      return new Unreadable(fault);
    }
  }

  private static @Nullable Event eventOrNull(Envelope envelope) {
    try {
      return envelope.event();
    } catch (RuntimeException notUnderstood) {
      return null;
    }
  }
}
