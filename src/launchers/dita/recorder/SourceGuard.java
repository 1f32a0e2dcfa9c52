package xsltdap;

import java.io.File;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import org.apache.tools.ant.BuildException;
import org.apache.tools.ant.Project;

/**
 * The last step of preprocessing gives each temp file the author's name for it, relative to the folder that holds all
 * pages. Since DITA-OT 4.3 a resource-only topic outside that folder keeps its absolute name, and so overwrites the
 * author's file. This class renames such a topic beforehand, so that it stays in the temp folder.
 */
final class SourceGuard {
  static final String MODULE = "org.dita.dost.module.CleanPreprocessModule";

  private SourceGuard() {}

  static void protect(Project project) {
    Object job = project.getReference("job");
    if (job == null || !Project.toBoolean(project.getProperty("clean-preprocess.use-result-filename"))) return;
    try {
      URI base = resultBase(job);
      if (base == null) return;
      URI temp = (URI) field(job, "tempDirURI");
      for (Object file : new ArrayList<>((Collection<?>) job.getClass().getMethod("getFileInfo").invoke(job))) {
        URI result = (URI) field(file, "result");
        URI inTemp = (URI) field(file, "uri");
        boolean escapes = result != null && base.relativize(result).isAbsolute();
        if (escapes && !inTemp.isAbsolute() && new File(temp.resolve(inTemp)).isFile()) {
          rename(job, file, base.resolve(inTemp));
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new BuildException("Cannot make sure that this toolkit leaves the project's files alone: " + e, e);
    }
  }

  /**
   * Asks the toolkit for the folder that holds all pages, by a method that has moved between versions. Returns null for
   * versions from before the defect.
   */
  private static URI resultBase(Object job) throws ReflectiveOperationException {
    Method onJob = findMethod(job.getClass(), "getResultBaseDir");
    if (onJob != null) return (URI) onJob.invoke(job);
    Class<?> moduleClass = job.getClass().getClassLoader().loadClass(MODULE);
    Method onModule = findMethod(moduleClass, "getBaseDir");
    if (onModule == null) return null;
    Object module = moduleClass.getConstructor().newInstance();
    moduleClass.getMethod("setJob", job.getClass()).invoke(module, job);
    return (URI) onModule.invoke(module);
  }

  private static void rename(Object job, Object file, URI result) throws ReflectiveOperationException {
    Class<?> fileClass = file.getClass();
    Object builder = fileClass.getMethod("builder", fileClass).invoke(null, file);
    builder.getClass().getMethod("result", URI.class).invoke(builder, result);
    job.getClass().getMethod("add", fileClass).invoke(job, builder.getClass().getMethod("build").invoke(builder));
  }

  private static Method findMethod(Class<?> type, String name) {
    try {
      Method method = type.getDeclaredMethod(name);
      method.setAccessible(true);
      return method;
    } catch (NoSuchMethodException e) {
      return null;
    }
  }

  private static Object field(Object object, String name) throws ReflectiveOperationException {
    return object.getClass().getField(name).get(object);
  }
}
