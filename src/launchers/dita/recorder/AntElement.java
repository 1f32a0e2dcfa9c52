package xsltdap;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.tools.ant.ComponentHelper;
import org.apache.tools.ant.Project;
import org.apache.tools.ant.RuntimeConfigurable;
import org.apache.tools.ant.UnknownElement;
import org.apache.tools.ant.util.FileUtils;

/** An element of a build file, as Ant would read it at this moment. Keeps to the API of Ant 1.7. */
final class AntElement {
  private final UnknownElement element;
  private final Project project;

  AntElement(UnknownElement element, Project project) {
    this.element = element;
    this.project = project;
  }

  String name() {
    return element.getTag();
  }

  private String type() {
    return element.getTaskType() == null ? name() : element.getTaskType();
  }

  boolean isA(Class<?> type) {
    Class<?> actual = ComponentHelper.getComponentHelper(project).getComponentClass(type());
    return actual != null && type.isAssignableFrom(actual);
  }

  boolean isAntsOwn() {
    Class<?> actual = ComponentHelper.getComponentHelper(project).getComponentClass(type());
    return actual != null && actual.getName().startsWith("org.apache.tools.ant.") && !actual.getName().contains("Script");
  }

  /** The names of the attributes, in lower case, as Ant ignores their case. */
  List<String> attributeNames() {
    List<String> names = new ArrayList<>();
    Map<?, ?> attributes = element.getWrapper().getAttributeMap();
    for (Object name : attributes.keySet()) names.add(name.toString().toLowerCase(Locale.ROOT));
    return names;
  }

  /** An attribute with its properties expanded, or null. */
  String get(String attribute) {
    String value = asWritten(attribute);
    return value == null ? null : project.replaceProperties(value);
  }

  String asWritten(String attribute) {
    Map<?, ?> attributes = element.getWrapper().getAttributeMap();
    for (Map.Entry<?, ?> entry : attributes.entrySet()) {
      if (attribute.equalsIgnoreCase(entry.getKey().toString())) return entry.getValue().toString();
    }
    return null;
  }

  File file(String attribute) {
    String value = get(attribute);
    return value == null ? null : project.resolveFile(value);
  }

  /** The file that a path or a file URI names. */
  File fileAt(String pathOrUri) {
    return project.resolveFile(pathOrUri.startsWith("file:") ? FileUtils.getFileUtils().fromURI(pathOrUri) : pathOrUri);
  }

  /** Whether a file, which may be null, is in the folder that a property names. */
  boolean isUnder(File file, String folderProperty) {
    String folder = project.getProperty(folderProperty);
    return file != null && folder != null && file.toPath().startsWith(project.resolveFile(folder).toPath());
  }

  /** Whether `if:set`, `unless:true` and their kin let the element through. */
  boolean isEnabled() {
    try {
      return (Boolean) RuntimeConfigurable.class.getMethod("isEnabled", UnknownElement.class)
          .invoke(element.getWrapper(), element);
    } catch (ReflectiveOperationException olderThanThoseAttributes) {
      return true;
    }
  }

  /** Whether the older `if` and `unless` attributes let the element through. */
  boolean conditionsHold() {
    return (get("if") == null || holds(get("if"))) && (get("unless") == null || !holds(get("unless")));
  }

  private boolean holds(String condition) {
    return Project.toBoolean(condition) || project.getProperty(condition) != null;
  }

  List<AntElement> descendantsOrSelf(String name) {
    List<AntElement> found = descendantsOrSelf();
    found.removeIf(each -> !name.equalsIgnoreCase(each.name()));
    return found;
  }

  List<AntElement> descendantsOrSelf() {
    return descendantsOrSelf(false);
  }

  List<AntElement> descendantsOrSelf(boolean withDisabled) {
    List<AntElement> found = new ArrayList<>();
    found.add(this);
    List<?> children = element.getChildren();
    if (children == null) return found;
    for (Object node : children) {
      AntElement child = new AntElement((UnknownElement) node, project);
      if (withDisabled || child.isEnabled()) found.addAll(child.descendantsOrSelf(withDisabled));
    }
    return found;
  }
}
