package xsltdap;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.zip.ZipInputStream;
import net.sf.saxon.Configuration;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.functions.ResolveURI;
import net.sf.saxon.functions.URIQueryParameters;
import net.sf.saxon.lib.Resource;
import net.sf.saxon.lib.ResourceCollection;
import net.sf.saxon.resource.CatalogCollection;
import net.sf.saxon.resource.DirectoryCollection;
import net.sf.saxon.resource.JarCollection;
import net.sf.saxon.resource.StandardCollectionFinder;
import net.sf.saxon.trans.XPathException;

/** Saxon's three kinds of collection, on the inputs. Saxon itself lists each one, once, so the order is its own. */
final class InputsCollections {
  static ResourceCollection find(XPathContext context, String uri) throws XPathException {
    Documents.localOnly(uri);
    Tokens.Reader in = Outside.once(() -> described(context, uri), "collection", uri);
    String kind = in.next();
    String location = in.next();
    Configuration config = context.getConfiguration();
    String query = URI.create(ResolveURI.escapeSpaces(uri)).getQuery();
    URIQueryParameters params = query == null ? null : new URIQueryParameters(query, config);
    if (kind.equals("folder")) return new Folder(config, location, params, new Tokens.Reader(in.next()).rest());
    return kind.equals("zip") ? new Zip(context, uri, location, params) : new Catalog(config, location);
  }

  private static Tokens described(XPathContext context, String uri) throws XPathException {
    ResourceCollection own = new StandardCollectionFinder().findCollection(context, uri);
    String kind = own instanceof DirectoryCollection ? "folder" : own instanceof JarCollection ? "zip" : "catalog";
    return new Tokens().add(kind, own.getCollectionURI(), kind.equals("folder") ? listed(own.getResourceURIs(context)) : null);
  }

  private static Tokens listed(Iterator<String> uris) {
    Tokens out = new Tokens();
    uris.forEachRemaining(out::add);
    return out;
  }

  private static final class Folder extends DirectoryCollection {
    private final List<String> members;

    Folder(Configuration config, String uri, URIQueryParameters params, List<String> members) throws XPathException {
      super(config, uri, new File(""), params);
      this.members = members;
    }

    @Override
    public Iterator<String> getResourceURIs(XPathContext context) {
      return members.iterator();
    }

    @Override
    public Iterator<Resource> getResources(XPathContext context) {
      return CollectionMember.withKeptMetadata(super.getResources(context));
    }

    @Override
    protected InputDetails getInputDetails(String uri) throws XPathException {
      return CollectionMember.detailsOf(uri, params, () -> super.getInputDetails(uri));
    }

    /** The form that Saxon 10 calls. */
    public Resource makeResource(Configuration config, InputDetails details) {
      return CollectionMember.of(config, config, details);
    }

    public Resource makeResource(XPathContext context, InputDetails details) {
      return CollectionMember.of(context, config, details);
    }
  }

  /** Saxon reads the list itself through the resolver, and so from the inputs. */
  private static final class Catalog extends CatalogCollection {
    Catalog(Configuration config, String uri) {
      super(config, uri);
    }

    @Override
    protected InputDetails getInputDetails(String uri) throws XPathException {
      return CollectionMember.detailsOf(uri, params, () -> super.getInputDetails(uri));
    }

    /** The form that Saxon 10 calls. */
    public Resource makeResource(Configuration config, InputDetails details) {
      return CollectionMember.of(config, config, details);
    }

    public Resource makeResource(XPathContext context, InputDetails details) {
      return CollectionMember.of(context, config, details);
    }
  }

  private static final class Zip extends JarCollection {
    private final String uri;

    /** {@code uri} is {@code location} with its query. */
    Zip(XPathContext context, String uri, String location, URIQueryParameters params) {
      super(context, location, params);
      this.uri = uri;
    }

    @Override
    public Iterator<String> getResourceURIs(XPathContext context) throws XPathException {
      return Outside.once(() -> listed(super.getResourceURIs(context)), "zipEntries", uri).rest().iterator();
    }

    @Override
    @SuppressWarnings("unchecked")
    public Iterator<Resource> getResources(XPathContext context) throws XPathException {
      try {
        ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(Outside.bytesOf(getCollectionURI())));
        Object filter = params == null ? null : Reflection.orNull(params.getFilenameFilter());
        return (Iterator<Resource>) Reflection.construct(JarCollection.class.getName() + "$JarIterator", this, context, zip, filter);
      } catch (IOException unreadable) {
        throw new XPathException("Unable to get input stream for JAR/ZIP file connection: " + getCollectionURI(), unreadable);
      }
    }
  }
}
