package xsltdap;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import net.sf.saxon.Configuration;
import net.sf.saxon.functions.URIQueryParameters;
import net.sf.saxon.lib.Resource;
import net.sf.saxon.lib.ResourceFactory;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.resource.AbstractResourceCollection.InputDetails;
import net.sf.saxon.resource.BinaryResource;
import net.sf.saxon.resource.JSONResource;
import net.sf.saxon.resource.MetadataResource;
import net.sf.saxon.resource.UnparsedTextResource;
import net.sf.saxon.resource.XmlResource;
import net.sf.saxon.s9api.ItemTypeFactory;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.XPathException;

/**
 * A member of a collection. It gives Saxon the bytes from the inputs, but only when its item is wanted, so that a
 * recording has no file that the run did not read. It is a dynamic proxy, because the interface differs between versions.
 */
final class CollectionMember implements InvocationHandler {
  interface Details {
    InputDetails find() throws XPathException;
  }

  private final Object context;
  private final ResourceFactory factory;
  private final InputDetails details;
  private Object saxons;

  private CollectionMember(Object context, ResourceFactory factory, InputDetails details) {
    this.context = context;
    this.factory = factory == null ? BinaryResource.FACTORY : factory;
    this.details = details;
  }

  /** {@code context} is the first argument of a ResourceFactory in this version of Saxon. */
  static Resource of(Object context, Configuration config, InputDetails details) {
    ResourceFactory factory = details.contentType == null ? null : config.getResourceFactoryForMediaType(details.contentType);
    CollectionMember member = new CollectionMember(context, factory, details);
    return (Resource) Proxy.newProxyInstance(Resource.class.getClassLoader(), new Class<?>[] {Resource.class}, member);
  }

  /** The media type is an input, because Saxon takes it from Java's own tables and from the start of the file. */
  static InputDetails detailsOf(String uri, URIQueryParameters params, Details own) throws XPathException {
    Documents.localOnly(uri);
    Tokens.Reader in = Outside.once(() -> {
      InputDetails found = own.find();
      return new Tokens().add(found.contentType, found.encoding);
    }, "mediaType", uri, params == null ? "" : Objects.toString(Reflection.orNull(params.getContentType()), ""));
    InputDetails details = new Served();
    details.resourceUri = uri;
    details.contentType = in.next();
    details.encoding = in.next();
    Object onError = params == null ? null : Reflection.orNull(params.getOnError());
    if (onError != null) details.onError = (Integer) onError;
    return details;
  }

  /** Replaces what Saxon has found out about each file for "metadata=yes" with what the inputs say. */
  static Iterator<Resource> withKeptMetadata(Iterator<? extends Resource> resources) {
    return new Iterator<Resource>() {
      @Override
      public boolean hasNext() {
        return resources.hasNext();
      }

      @Override
      public Resource next() {
        Resource resource = resources.next();
        if (!(resource instanceof MetadataResource)) return resource;
        String uri = Internals.get(resource, MetadataResource.class, "content").toString();
        Reflection.set(resource, "resourceURI", uri);
        Internals.<Map<String, GroundedValue>>get(resource, MetadataResource.class, "properties")
            .replaceAll((name, own) -> kept(uri, name, (XdmAtomicValue) XdmValue.wrap(own.head())));
        return resource;
      }
    };
  }

  private static GroundedValue kept(String uri, String name, XdmAtomicValue own) {
    try {
      String text = Outside.once(() -> new Tokens().add(own.getStringValue()), "metadata", uri, name).next();
      return new XdmAtomicValue(text, new ItemTypeFactory(Job.current().processor).getItemType(own)).getUnderlyingValue();
    } catch (XPathException | SaxonApiException notRecorded) {
      throw Job.current().inputs.cannot(notRecorded.getMessage());
    }
  }

  @Override
  public Object invoke(Object resource, Method method, Object[] args) throws XPathException {
    switch (method.getName()) {
      case "getItem":
        return item(args == null ? new Object[0] : args);
      case "getContentType":
        return details.contentType;
      case "getResourceURI":
        // Saxon asks only so as to look up the file's metadata, which a replay must not do on this machine.
        return Job.current().isReplay ? "file:/" : details.resourceUri;
      default:
        return Reflection.call(details.resourceUri, Object.class, method.getName(), args);
    }
  }

  private Object item(Object[] args) throws XPathException {
    if (saxons == null) {
      // Saxon's other resources would open the URI themselves, unless they are given the content.
      if (factory != XmlResource.FACTORY && factory != JSONResource.FACTORY) load();
      saxons = Reflection.call(factory, ResourceFactory.class, "makeResource", context, details);
    }
    return Reflection.call(saxons, Resource.class, "getItem", args);
  }

  private void load() throws XPathException {
    try {
      details.binaryContent = Outside.bytesOf(details.resourceUri);
    } catch (IOException unreadable) {
      throw new XPathException(unreadable);
    }
    if (factory == UnparsedTextResource.FACTORY) details.characterContent = Compatibility.textOf(details);
  }

  private static final class Served extends InputDetails {
    /** The form that older versions of Saxon call. */
    public InputStream getInputStream() throws IOException {
      return new ByteArrayInputStream(Outside.bytesOf(resourceUri));
    }

    public InputStream getInputStream(Configuration config) throws IOException {
      return getInputStream();
    }
  }
}
