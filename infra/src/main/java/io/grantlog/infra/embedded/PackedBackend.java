package io.grantlog.infra.embedded;

import de.bwaldvogel.mongo.backend.CollectionOptions;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import de.bwaldvogel.mongo.backend.memory.MemoryCollection;
import de.bwaldvogel.mongo.backend.memory.MemoryDatabase;

/** The memory backend of mongo-java-server, with {@link PackedCollection}s. */
final class PackedBackend extends MemoryBackend {
  @Override
  public MemoryDatabase openOrCreateDatabase(String database) {
    return new MemoryDatabase(database, getCursorRegistry()) {
      @Override
      protected MemoryCollection openOrCreateCollection(String name, CollectionOptions options) {
        return new PackedCollection(this, name, options, cursorRegistry);
      }
    };
  }
}
