# The libraries of a cross build, from the source packages that ci/sources.sh unpacks. Only the parts that msxtest uses
# are built, so none of the libraries' own build systems is needed.
add_languages('cpp', native: false)
fs = import('fs')
folder = get_option('library_sources')
quiet = ['warning_level=0', 'werror=false', 'optimization=2']

lua_folder = folder / 'lua5.4/src'
lua_arguments = ['-DLUA_COMPAT_5_3', '-I' + meson.current_build_dir()]
configure_file(output: 'lua5.4-deb-multiarch.h', configuration: {'DEB_HOST_MULTIARCH': '"@0@-linux-gnu"'.format(host_machine.cpu())})
lua_host_arguments = windows ? ['-include', meson.project_source_root() / 'src/os/windows/lua_host.h'] : ['-DLUA_USE_POSIX']

configure_file(
  output: 'expat_config.h',
  configuration: {'BYTEORDER': 1234, 'XML_CONTEXT_BYTES': 1024, 'XML_DEV_URANDOM': not windows, 'XML_DTD': 1, 'XML_GE': 1, 'XML_NS': 1},
)

# `files` are patterns under `folder`, and only some versions have the `newer_files`.
# `public` are the arguments that the library's users need too.
recipes = {
  'lua5.4': {
    'files': 'src/l[a-t]*.c src/lundump.c src/lutf8lib.c src/lvm.c src/lzio.c',
    'public': ['-isystem' + lua_folder] + lua_arguments,
    'private': lua_host_arguments,
  },
  'cjson': {'files': 'cJSON.c', 'public': ['-isystem' + folder / 'cjson', '-DCJSON_HIDE_SYMBOLS']},
  'nettle': {
    'files': 'base16-encode.c base64-decode.c base64-encode.c sha1.c sha1-compress.c write-be32.c',
    'public': ['-isystem' + folder],
  },
  'expat': {
    'files': 'expat/lib/xmlparse.c expat/lib/xmlrole.c expat/lib/xmltok.c',
    'newer_files': ['expat/lib/xcs.c', windows ? 'expat/lib/random_rand_s.c' : 'expat/lib/random_dev_urandom.c'],
    'public': ['-isystem' + folder / 'expat/expat/lib', '-DXML_STATIC'],
  },
  'uchardet': {
    'files': 'src/*.cpp src/LangModels/*.cpp',
    'public': ['-isystem' + folder / 'uchardet/src'],
    'private': ['-fno-exceptions', '-ffp-contract=off'],
  },
  'libstb': {'generated': stb_source, 'public': ['-isystem' + folder / 'libstb'], 'private': ['-fwrapv']},
}

libraries = [compiler.find_library('m')]
if windows
  libraries += compiler.find_library('z', static: true)
else
  recipes += {'zlib': {'files': 'adler32.c compress.c crc32.c deflate.c inf*.c trees.c uncompr.c zutil.c', 'public': ['-isystem' + folder / 'zlib']}}
endif

foreach name, recipe : recipes
  library_files = [recipe.get('generated', [])]
  if 'files' in recipe
    foreach file : run_command('sh', '-c', 'cd "$0" && ls ' + recipe['files'], folder / name, check: true).stdout().split()
      library_files += folder / name / file
    endforeach
  endif
  foreach file : recipe.get('newer_files', [])
    if fs.is_file(folder / name / file)
      library_files += folder / name / file
    endif
  endforeach
  arguments = ['-w', recipe['public'], recipe.get('private', [])]
  library = declare_dependency(
    link_with: static_library(name, library_files, c_args: arguments, cpp_args: arguments, override_options: quiet),
    compile_args: recipe['public'],
  )
  if name == 'lua5.4'
    lua = library
  else
    libraries += library
  endif
endforeach

if windows
  details = {
    'MANIFEST': meson.current_source_dir() / 'msxtest.manifest',
    'VERSION': meson.project_version(),
    'NUMBERS': meson.project_version().replace('.', ','),
  }
  resources = import('windows').compile_resources(
    configure_file(input: 'msxtest.rc.in', output: 'msxtest.rc', configuration: details),
    depend_files: 'msxtest.manifest',
  )
endif
