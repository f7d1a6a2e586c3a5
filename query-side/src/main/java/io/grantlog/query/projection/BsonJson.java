package io.grantlog.query.projection;

import io.grantlog.kernel.json.Json;
import java.util.Map;
import java.util.Set;
import org.bson.BsonBinaryWriter;
import org.bson.BsonDocument;
import org.bson.BsonValue;
import org.bson.BsonWriter;
import org.bson.RawBsonDocument;
import org.bson.io.BasicOutputBuffer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Converts documents between JSON and BSON. Names that users chose never become field names. */
final class BsonJson {
  /** The fields that hold such names, and are therefore stored as JSON text. */
  private static final Set<String> FREE =
      Set.of("attributes", "settings", "features", "preferences", "mailSchedule");

  private BsonJson() {}

  /** Encodes it at once, with no tree of BSON values in between. */
  static RawBsonDocument toBson(JsonNode object) {
    BasicOutputBuffer bytes = new BasicOutputBuffer(2_048);
    try (BsonBinaryWriter writer = new BsonBinaryWriter(bytes)) {
      write(object, writer);
    }
    return new RawBsonDocument(bytes.getInternalBuffer(), 0, bytes.size());
  }

  private static void write(JsonNode node, BsonWriter writer) {
    switch (node.getNodeType()) {
      case OBJECT -> writeObject(node, writer);
      case ARRAY -> {
        writer.writeStartArray();
        for (JsonNode item : node) {
          write(item, writer);
        }
        writer.writeEndArray();
      }
      case STRING -> writer.writeString(node.stringValue());
      case BOOLEAN -> writer.writeBoolean(node.booleanValue());
      case NUMBER -> {
        if (node.isInt()) {
          writer.writeInt32(node.intValue());
        } else {
          writer.writeInt64(node.longValue());
        }
      }
      default -> throw new IllegalArgumentException("A record has no " + node.getNodeType());
    }
  }

  private static void writeObject(JsonNode object, BsonWriter writer) {
    writer.writeStartDocument();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      writer.writeName(field.getKey());
      if (FREE.contains(field.getKey())) {
        writer.writeString(field.getValue().toString());
      } else {
        write(field.getValue(), writer);
      }
    }
    writer.writeEndDocument();
  }

  static ObjectNode toJson(BsonDocument document) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    document.forEach(
        (name, value) ->
            object.set(
                name,
                FREE.contains(name)
                    ? Json.MAPPER.readTree(value.asString().getValue())
                    : toNode(value)));
    return object;
  }

  private static JsonNode toNode(BsonValue value) {
    return switch (value.getBsonType()) {
      case DOCUMENT -> toJson(value.asDocument());
      case ARRAY ->
          JsonNodeFactory.instance
              .arrayNode()
              .addAll(value.asArray().stream().map(BsonJson::toNode).toList());
      case STRING -> StringNode.valueOf(value.asString().getValue());
      case BOOLEAN -> BooleanNode.valueOf(value.asBoolean().getValue());
      case INT32 -> IntNode.valueOf(value.asInt32().getValue());
      default -> LongNode.valueOf(value.asNumber().longValue());
    };
  }

  /** A little more than its size in BSON. */
  static long sizeOf(BsonValue value) {
    if (value.isDocument()) {
      return value.asDocument().entrySet().stream()
              .mapToLong(field -> field.getKey().length() + sizeOf(field.getValue()))
              .sum()
          + 16;
    }
    if (value.isArray()) {
      return value.asArray().stream().mapToLong(BsonJson::sizeOf).sum() + 16;
    }
    return 16 + (value.isString() ? 3L * value.asString().getValue().length() : 0);
  }
}
